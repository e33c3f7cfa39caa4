# Prints the bounds of some instance files or folders.
param([string] $Module, [Parameter(ValueFromRemainingArguments)] [string[]] $Path)

Import-Module $Module -ErrorAction Stop
$files = $Path | ForEach-Object {
    if (Test-Path -LiteralPath $_) { Get-ChildItem -LiteralPath $_ -File } else { $_ }
}
$files | Compare-MkpBound -ErrorVariable failures | Out-Host
exit [int] ($failures.Count -gt 0)
