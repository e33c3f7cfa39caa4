# Dot-sourced by every test file. Gives $RepositoryRoot, $BuiltModule and Invoke-Pwsh, and imports the built module.
. "$PSScriptRoot/../../build/Common.ps1"

$Examples = Join-Path $BuiltModule 'examples'
Import-Module $BuiltModule -ErrorAction Stop
