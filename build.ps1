#!/usr/bin/env pwsh
#Requires -Version 7.6
[CmdletBinding(PositionalBinding = $false)]
param(
    [Parameter(Position = 0)]
    [ValidateSet('Build', 'Test', 'Pester', 'Bench', 'SolverBench')]
    [string] $Task = 'Build',

    [Parameter(ValueFromRemainingArguments)]
    [string[]] $Arguments = @()
)

$ErrorActionPreference = 'Stop'
foreach ($part in 'Common', 'Module', 'Test') { . "$PSScriptRoot/build/$part.ps1" }

switch ($Task) {
    'Build' { Build-Module }
    'Test' {
        Invoke-Lint
        Build-Module
        Complete-TestRun (Invoke-XunitSuite), (Invoke-PesterSuite)
    }
    'Pester' {
        Build-Module
        Complete-TestRun (Invoke-PesterSuite @Arguments)
    }
    'Bench' { Invoke-Dotnet run --project "$PSScriptRoot/tests/MkpTools.Benchmarks" --configuration Release '--' @Arguments }
    'SolverBench' { Invoke-Dotnet run --project "$PSScriptRoot/tests/MkpTools.SolverBench" --configuration Release '--' @Arguments }
}
