# Builds the module folder.

function Get-SourceFile([string] $Folder) {
    [IO.DirectoryInfo]::new($Folder).EnumerateFiles('*', 'AllDirectories').
        Where({ $_.FullName.Substring($Folder.Length) -notmatch '[\\/](bin|obj)[\\/]' })
}

# Changes whenever a file that the compiler reads is added, removed or written.
function Get-SourceStamp {
    $files = @(Get-SourceFile (Join-Path $RepositoryRoot 'src')) + @(Get-SourceFile $PSScriptRoot) +
        [IO.DirectoryInfo]::new($RepositoryRoot).GetFiles('*.props')
    ($files.ForEach({ "$($_.FullName) $($_.Length) $($_.LastWriteTimeUtc.Ticks)" }) | Sort-Object) -join "`n"
}

function Publish-Assembly([string] $Runtime, [string] $WorkFolder) {
    $stampFile = Join-Path $WorkFolder 'sources.txt'
    $stamp = Get-SourceStamp
    if ([IO.File]::Exists($stampFile) -and [IO.File]::ReadAllText($stampFile) -ceq $stamp) { return }

    $msbuild = 'msbuild', (Join-Path $PSScriptRoot 'Module.proj'), '-nologo', '-verbosity:quiet', '-terminalLogger:off',
        '-p:Configuration=Release', "-p:RuntimeIdentifier=$Runtime", '-p:SelfContained=false', "-p:ArtifactsPath=$WorkFolder"
    $readyToRun = '-p:PublishReadyToRun=true'
    $null = dotnet @msbuild '-target:Restore' $readyToRun
    if ($LASTEXITCODE) {
        $readyToRun = '-p:PublishReadyToRun=false'
        Invoke-Dotnet @msbuild '-target:Restore' $readyToRun
        Write-Warning 'The ReadyToRun compiler could not be restored. The module works without it, but starts more slowly.'
    }

    Invoke-Dotnet @msbuild '-target:Publish' $readyToRun
    [IO.File]::WriteAllText($stampFile, $stamp)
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

function Build-Module([string] $Runtime = (Get-HostRuntime), [string] $Destination = $BuiltModule) {
    $work = Join-Path $Artifacts 'build' $Runtime
    Publish-Assembly $Runtime $work

    $files = @{}
    $static = Join-Path $RepositoryRoot 'module'
    foreach ($file in Get-SourceFile $static) {
        $files[[IO.Path]::GetRelativePath($static, $file.FullName).Replace('\', '/')] = $file
    }

    foreach ($file in Get-ChildItem -LiteralPath "$work/publish/MkpTools.Cmdlets/release_$Runtime" -Filter *.dll) {
        # Third-party libraries lie apart, where only Core's own load context finds them.
        $files[$file.Name -like 'MkpTools.*' ? $file.Name : "dependencies/$($file.Name)"] = $file
    }

    foreach ($file in Get-ChildItem -LiteralPath "$work/publish/MkpTools.OrTools/release_$Runtime" -File) {
        if ($file.Extension -ne '.pdb') { $files["ortools/$($file.Name)"] = $file }
    }

    Sync-Folder $Destination $files
}
