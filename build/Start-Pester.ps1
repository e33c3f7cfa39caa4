# Runs the Pester files that match a filter, and saves the counts.
[CmdletBinding(PositionalBinding = $false)]
param([string] $Manifest, [string] $Filter, [string] $ResultFile)

Import-Module $Manifest -ErrorAction Stop
$files = Get-ChildItem -LiteralPath "$PSScriptRoot/../tests/Pester" -Filter "$Filter.Tests.ps1"
if (-not $files) { throw "No file in tests/Pester matches '$Filter.Tests.ps1'." }

$run = Invoke-Pester -Path $files.FullName.ForEach({ [WildcardPattern]::Escape($_) }) -PassThru
@{
    Passed  = $run.PassedCount
    Failed  = $run.FailedCount + $run.FailedBlocksCount + $run.FailedContainersCount
    Skipped = $run.SkippedCount
} | ConvertTo-Json | Set-Content -LiteralPath $ResultFile
