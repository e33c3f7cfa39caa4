using System.Globalization;
using System.IO.Compression;
using System.Text;

namespace MkpTools.Tests.Formats;

public class XlsxTests : FileTest
{
    private const string Jobs = "Name,Size,Value;a,3,5;b,0.30000000000000004,6";
    private const string Hosts = "Name,Capacity;h,9";

    [Theory]
    [InlineData("Items:" + Jobs, "Knapsacks:" + Hosts)]
    [InlineData("Read me:Hello", "Sheet2:" + Hosts, "Sheet3:May plan;;" + Jobs)]
    [InlineData("Hosts:Name,Size;h,9", "Old:Name,Size;z,1", "Jobs:" + Jobs)]
    [InlineData("~Old:Name,Size;z,1", "Sheet1:" + Jobs + ";;" + Hosts)]
    [InlineData("Sheet1:,Type,Name,Weight,Profit,Capacity;,item,a,3,5;,item,b,0.3,6;,knapsack,h,,,9,,a side note")]
    public void Sheets_are_found_by_name_or_header(params string[] sheets)
    {
        Assert.Equal("a=3/5 b=0.3/6 | h=9", Read(Workbook(sheets)));
        AssertWarned(null);
    }

    [Fact]
    public void Rival_sheets_are_settled_by_name()
    {
        string path = Workbook("May:Size,Value;1,2", "June:Size,Value;3,4", "Racks:Size;9");

        AssertRefused(path, 0, 0, "-ItemSheet");
        AssertRefused(path, 0, 0, "-KnapsackSheet", new() { ItemSheet = "june" });
        AssertRefused(path, 0, 0, "no sheet 'July'", new() { ItemSheet = "July" });
        Assert.Equal("Item1=3/4 | Knapsack1=9", Read(path, new() { ItemSheet = "june", KnapsackSheet = "Racks" }));
    }

    [Fact]
    public void A_workbook_can_give_just_the_knapsacks() =>
        Assert.Equal("Item1=1/2 | h=9", Read(Save("jobs.csv", "Size,Value\n1,2\n"), new() { KnapsackPath = Workbook("Jobs:" + Jobs, "Sheet2:" + Hosts) }));

    [Theory]
    [InlineData(Jobs + ";Total,3.3,11", "totals row")]
    [InlineData("Name,Size,Value;~a,3,5;b,0.3,6", "hidden")]
    public void What_a_glance_at_the_sheet_would_miss_is_announced(string rows, string warning)
    {
        Assert.Equal("a=3/5 b=0.3/6 | Knapsack1=10", Read(Workbook("Jobs:" + rows), Ten));
        AssertWarned(warning);
    }

    [Fact]
    public void A_fault_names_its_sheet_and_cell() => AssertRefused(Workbook("Jobs:" + Jobs + ";;c,big,1"), 5, 2, "sheet 'Jobs', row 5, column B", Ten);

    [Fact]
    public void Damaged_and_foreign_files_are_named_as_such()
    {
        AssertRefused(Save("cut.xlsx", File.ReadAllBytes(Workbook("Jobs:" + Jobs))[..300]), 0, 0, "damaged");
        AssertRefused(Save("old.xls", [0xD0, 0xCF, 0x11, 0xE0, 0, 0]), 0, 0, "Save it as .xlsx");
    }

    [Fact]
    public void A_workbook_that_unpacks_past_the_limit_is_refused()
    {
        byte[] bytes = File.ReadAllBytes(Workbook("Jobs:" + Jobs));
        const int UnpackedSizeOffset = 24;
        BitConverter.TryWriteBytes(bytes.AsSpan(bytes.AsSpan().IndexOf("PK\u0001\u0002"u8) + UnpackedSizeOffset), 2_000_000_000);

        AssertRefused(Save("large.xlsx", bytes), 0, 0, "unpacks to more");
    }

    /// <summary>A sheet is "name:row;row", with commas between cells. A tilde in front hides a sheet or a row.</summary>
    private string Workbook(params string[] sheets)
    {
        const string Main = "xmlns='http://schemas.openxmlformats.org/spreadsheetml/2006/main'";
        const string Relations = "http://schemas.openxmlformats.org/officeDocument/2006/relationships";
        string path = Path.Combine(Folder, "plan.xlsx");
        using ZipArchive zip = ZipFile.Open(path, ZipArchiveMode.Create);
        void Add(string name, string xml)
        {
            using Stream entry = zip.CreateEntry(name).Open();
            entry.Write(Encoding.UTF8.GetBytes(xml));
        }

        static string Each(IEnumerable<string> parts, Func<string, int, string> xml) => string.Concat(parts.Select((part, index) => part == "" ? "" : xml(part, index + 1)));
        static string Cell(string text, string at) => double.TryParse(text, CultureInfo.InvariantCulture, out _)
            ? $"<c r='{at}'><v>{text}</v></c>"
            : $"<c r='{at}' t='inlineStr'><is><t>{text}</t></is></c>";

        string list = Each(sheets, (sheet, id) => $"<sheet name='{sheet.Split(':')[0]}' sheetId='{id}' r:id='s{id}' state='{(sheet[0] == '~' ? "hidden" : "visible")}'/>");
        Add("xl/workbook.xml", $"<workbook {Main} xmlns:r='{Relations}'><sheets>{list}</sheets></workbook>");
        string links = Each(sheets, (_, id) => $"<Relationship Id='s{id}' Type='{Relations}/worksheet' Target='worksheets/sheet{id}.xml'/>");
        Add("xl/_rels/workbook.xml.rels", $"<Relationships xmlns='http://schemas.openxmlformats.org/package/2006/relationships'>{links}</Relationships>");
        foreach ((int index, string sheet) in sheets.Index())
        {
            string rows = Each(sheet.Split(':')[1].Split(';'), (row, line) =>
                $"<row r='{line}' hidden='{(row[0] == '~' ? 1 : 0)}'>{Each(row.TrimStart('~').Split(','), (cell, column) => Cell(cell, $"{(char)('@' + column)}{line}"))}</row>");
            Add($"xl/worksheets/sheet{index + 1}.xml", $"<worksheet {Main}><sheetData>{rows}</sheetData></worksheet>");
        }

        return path;
    }
}
