# Builds the module folder.

# The files under a folder, by relative path, without the compiler's own.
function Get-FileTable([string] $Folder) {
    $table = @{}
    foreach ($file in [IO.DirectoryInfo]::new($Folder).EnumerateFiles('*', 'AllDirectories')) {
        $name = [IO.Path]::GetRelativePath($Folder, $file.FullName).Replace('\', '/')
        if ($name -notmatch '/(bin|obj)/') { $table[$name] = $file }
    }

    $table
}

# Runs a step unless it has already succeeded on these very files.
function Invoke-WhenChanged([string] $Output, [IO.FileInfo[]] $Inputs, [scriptblock] $Step) {
    $stampFile = "$Output.stamp"
    $stamp = ($Inputs.ForEach({ "$($_.FullName) $($_.Length) $($_.LastWriteTimeUtc.Ticks)" }) | Sort-Object) -join "`n"
    if ([IO.Directory]::Exists($Output) -and [IO.File]::Exists($stampFile) -and [IO.File]::ReadAllText($stampFile) -ceq $stamp) { return }

    [IO.File]::Delete($stampFile)
    & $Step
    [IO.File]::WriteAllText($stampFile, $stamp)
}

function Publish-Assembly([string] $Runtime) {
    $work = [IO.Directory]::CreateDirectory("$Artifacts/build/$Runtime").FullName
    $sources = (Get-FileTable "$RepositoryRoot/src").Values + [IO.DirectoryInfo]::new($RepositoryRoot).GetFiles('*.props') + "$PSScriptRoot/Module.proj"
    Invoke-WhenChanged "$work/publish" $sources {
        $msbuild = 'msbuild', "$PSScriptRoot/Module.proj", '-nologo', '-verbosity:quiet', '-terminalLogger:off',
            '-p:Configuration=Release', "-p:RuntimeIdentifier=$Runtime", '-p:SelfContained=false', "-p:ArtifactsPath=$work"
        $readyToRun = '-p:PublishReadyToRun=true'
        $null = dotnet @msbuild '-target:Restore' $readyToRun
        if ($LASTEXITCODE) {
            $readyToRun = '-p:PublishReadyToRun=false'
            Invoke-Dotnet @msbuild '-target:Restore' $readyToRun
            Write-Warning 'The ReadyToRun compiler could not be restored. The module works without it, but starts more slowly.'
        }

        Invoke-Dotnet @msbuild '-target:Publish' $readyToRun
    }
}

function Publish-Help {
    $assembly = "$Artifacts/build/$(Get-HostRuntime)/publish/MkpTools.Cmdlets/release_$(Get-HostRuntime)/MkpTools.Cmdlets.dll"
    $compiler = "$PSScriptRoot/ConvertTo-Help.ps1"
    $sources = (Get-FileTable "$RepositoryRoot/docs/cmdlets").Values + "$RepositoryRoot/docs/about_MkpTools.md" + $assembly + $compiler
    Invoke-WhenChanged "$Artifacts/build/help" $sources {
        Invoke-Pwsh -File $compiler $assembly "$RepositoryRoot/docs" "$Artifacts/build/help" | Out-Host
        if ($LASTEXITCODE) { throw 'The help could not be compiled.' }
    }
}

# The module's layout: each file by the path that it has there.
function Get-ModuleFile([string] $Runtime) {
    $files = Get-FileTable "$RepositoryRoot/module"
    $published = "$Artifacts/build/$Runtime/publish"
    foreach ($file in Get-ChildItem -LiteralPath "$published/MkpTools.Cmdlets/release_$Runtime" -Filter *.dll) {
        # Third-party libraries lie apart, where only Core's own load context finds them.
        $files[$file.Name -like 'MkpTools.*' ? $file.Name : "dependencies/$($file.Name)"] = $file
    }

    foreach ($file in Get-ChildItem -LiteralPath "$published/MkpTools.OrTools/release_$Runtime" -File) {
        if ($file.Extension -ne '.pdb') { $files["ortools/$($file.Name)"] = $file }
    }

    foreach ($file in Get-ChildItem -LiteralPath "$Artifacts/build/help") { $files["en-US/$($file.Name)"] = $file }
    foreach ($file in Get-ChildItem -LiteralPath "$RepositoryRoot/scripts") { $files["scripts/$($file.Name)"] = $file }
    $files
}

# Makes the folder hold exactly the given files, keyed by relative path, and copies only those that differ.
function Sync-Folder([string] $Folder, [hashtable] $Files) {
    foreach ($present in [IO.Directory]::CreateDirectory($Folder).GetFiles('*', 'AllDirectories')) {
        $source = $Files[[IO.Path]::GetRelativePath($Folder, $present.FullName).Replace('\', '/')]
        if (-not $source -or $source.Length -ne $present.Length -or $source.LastWriteTimeUtc -ne $present.LastWriteTimeUtc) {
            $present.Delete()
        }
    }

    foreach ($name in $Files.Keys) {
        $target = [IO.FileInfo]::new([IO.Path]::Combine($Folder, $name))
        if (-not $target.Exists) {
            $target.Directory.Create()
            $null = $Files[$name].CopyTo($target.FullName)
        }
    }
}

function Build-Module {
    Publish-Assembly (Get-HostRuntime)
    Publish-Help
    Sync-Folder $BuiltModule (Get-ModuleFile (Get-HostRuntime))
}
