# Paths and process helpers that every task shares.

$RepositoryRoot = Split-Path $PSScriptRoot
$Artifacts = Join-Path $RepositoryRoot 'artifacts'
$BuiltModule = Join-Path $Artifacts 'MkpTools'

function Invoke-Dotnet {
    dotnet @args | Out-Host
    if ($LASTEXITCODE) { throw "dotnet $($args[0]) failed with exit code $LASTEXITCODE." }
}

# How to start a second copy of this PowerShell, which need not be on PATH: as a .NET tool it runs inside dotnet.
function Get-PwshCommand {
    $executable = [Environment]::ProcessPath
    , @($executable; if ([IO.Path]::GetFileNameWithoutExtension($executable) -eq 'dotnet') { Join-Path $PSHOME 'pwsh.dll' })
}

function Invoke-Pwsh {
    $executable, $options = (Get-PwshCommand) + '-NoProfile' + '-NonInteractive'
    & $executable @options @args
}

# Not RuntimeInformation.RuntimeIdentifier: a distribution's own .NET reports a name that no package has.
function Get-HostRuntime {
    $system = if ($IsWindows) { 'win' } elseif ($IsMacOS) { 'osx' } else { 'linux' }
    "$system-$([Runtime.InteropServices.RuntimeInformation]::ProcessArchitecture)".ToLowerInvariant()
}
