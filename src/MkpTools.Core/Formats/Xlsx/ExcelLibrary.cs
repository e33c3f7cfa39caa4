using System.Text;
using ExcelDataReader;

namespace MkpTools.Formats.Xlsx;

/// <summary>The only code that touches the workbook library. It is called through <see cref="PrivateLibraries"/>.</summary>
internal static class ExcelLibrary
{
    /// <summary>Opens a workbook. Each enumeration of a sheet's rows starts from the top, and one must end before the next begins.</summary>
    public static List<(string Name, bool Hidden, IEnumerable<(bool Hidden, object?[] Cells)> Rows)> Open(Stream stream)
    {
        // The library asks for code page 1252 whatever the file holds.
        Encoding.RegisterProvider(CodePagesEncodingProvider.Instance);
        IExcelDataReader reader = ExcelReaderFactory.CreateOpenXmlReader(stream);
        List<(string, bool, IEnumerable<(bool, object?[])>)> sheets = [];
        int position = 0;
        for (bool more = reader.ResultsCount > 0; more; more = reader.NextResult())
        {
            sheets.Add((reader.Name, reader.VisibleState is "hidden" or "veryhidden", Rows(position++)));
        }

        return sheets;

        IEnumerable<(bool, object?[])> Rows(int sheet)
        {
            if (sheet <= position)
            {
                reader.Reset();
                position = 0;
            }

            for (; position < sheet; position++)
            {
                reader.NextResult();
            }

            while (reader.Read())
            {
                int width = Math.Min(reader.FieldCount, Limits.SheetColumns);
                while (width > 0 && reader.IsDBNull(width - 1))
                {
                    width--;
                }

                object?[] cells = new object?[width];
                for (int column = 0; column < width; column++)
                {
                    cells[column] = reader.GetValue(column);
                }

                yield return (reader.RowHeight == 0, cells);
            }
        }
    }
}
