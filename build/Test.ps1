# The test suites and the benchmarks.

# Pester comes from NuGet, with the test project's packages.
function Get-PesterManifest {
    $version = ([xml](Get-Content -LiteralPath "$RepositoryRoot/Directory.Packages.props")).Project.PropertyGroup.PesterVersion
    $folder = Join-Path $Artifacts 'tools' "Pester.$version"
    if (-not (Test-Path -LiteralPath "$folder/Pester.psd1")) {
        $project = Join-Path $RepositoryRoot 'tests/MkpTools.Tests'
        Invoke-Dotnet restore $project --verbosity quiet
        $packages = dotnet msbuild $project -getProperty:NuGetPackageRoot
        $null = [IO.Directory]::CreateDirectory((Split-Path $folder))
        Copy-Item -LiteralPath (Join-Path $packages 'pester' $version 'tools') $folder -Recurse
    }

    Join-Path $folder 'Pester.psd1'
}

# In a process of its own, since a loaded assembly can be neither replaced nor unloaded.
function Invoke-PesterSuite([string] $Filter = '*') {
    $resultFile = Join-Path $Artifacts 'pester.json'
    [IO.File]::Delete($resultFile)
    # The filter is joined to its name, or a lone * would be expanded to the files of the current folder.
    Invoke-Pwsh -File "$PSScriptRoot/Start-Pester.ps1" -Manifest (Get-PesterManifest) "-Filter:$Filter" -ResultFile $resultFile | Out-Host
    if (-not (Test-Path -LiteralPath $resultFile)) { throw "Pester ended without a result (exit code $LASTEXITCODE)." }
    Get-Content -LiteralPath $resultFile | ConvertFrom-Json
}

function Invoke-XunitSuite {
    $resultFile = Join-Path $Artifacts 'xunit.trx'
    [IO.File]::Delete($resultFile)
    dotnet test "$RepositoryRoot/tests/MkpTools.Tests" --configuration Release --no-build --logger "trx;LogFileName=$resultFile" | Out-Host
    $counters = ([xml](Get-Content -LiteralPath $resultFile -Raw)).TestRun.ResultSummary.Counters
    [pscustomobject]@{
        Passed  = [int] $counters.passed
        # A crashed test host fails the run without failing a test.
        Failed  = [Math]::Max([int] $counters.executed - $counters.passed, [int] ($LASTEXITCODE -ne 0))
        Skipped = [int] $counters.total - $counters.executed
    }
}

function Invoke-Benchmark([string] $Project, [string[]] $Arguments) {
    $env:MKP_PWSH = (Get-PwshCommand)[-1]
    Push-Location -LiteralPath $RepositoryRoot
    try { Invoke-Dotnet run --project "tests/$Project" --configuration Release '--' @Arguments }
    finally { Pop-Location }
}

# The tests that compare the public surface with api/ rewrite those files when this variable is set.
function Update-ApiRecord {
    $env:MKP_RECORD_API = '1'
    try {
        Invoke-Dotnet test "$RepositoryRoot/tests/MkpTools.Tests" --configuration Release --filter PublicApiTests
        Complete-TestRun (Invoke-PesterSuite 'Api')
    }
    finally { $env:MKP_RECORD_API = $null }
}

# Prints the closing line, and ends the script with an exit code to match.
function Complete-TestRun([object[]] $Result) {
    $passed, $failed, $skipped = $Result | Measure-Object Passed, Failed, Skipped -Sum | ForEach-Object Sum
    "$passed passed, $failed failed" + $(if ($skipped) { ", $skipped skipped" })
    exit [int] ($failed -gt 0 -or $passed -eq 0)
}
