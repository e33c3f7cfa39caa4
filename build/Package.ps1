# Packages and installs the module.

function New-Package([string] $Runtime) {
    # A folder per platform, since their packages share one name.
    $packages = Join-Path $Artifacts 'packages'
    $folder = [IO.Directory]::CreateDirectory((Join-Path $packages $Runtime)).FullName
    Get-ChildItem -LiteralPath $folder | Remove-Item

    Build-Module
    $module = $BuiltModule
    if ($Runtime -ne (Get-HostRuntime)) {
        $module = Join-Path $Artifacts 'build' $Runtime 'MkpTools'
        Publish-Assembly $Runtime
        Sync-Folder $module (Get-ModuleFile $Runtime)
    }

    # Validation would load the assemblies, which may be another platform's. The tests validate the manifest.
    Compress-PSResource -Path $module -DestinationPath $folder -SkipModuleManifestValidate
    Invoke-Dotnet pack (Join-Path $RepositoryRoot 'src/MkpTools.Core') --configuration Release --output $packages --verbosity quiet --nologo
    Get-ChildItem -LiteralPath $folder, $packages -Filter *.nupkg | ForEach-Object FullName
}

function Install-BuiltModule {
    Build-Module
    $version = (Import-PowerShellDataFile -LiteralPath "$BuiltModule/MkpTools.psd1").ModuleVersion
    $destination = Join-Path ([Management.Automation.ModuleIntrinsics]::GetPSModulePath('User')) 'MkpTools' $version
    Sync-Folder $destination (Get-FileTable $BuiltModule)
    "Installed MkpTools $version in $destination"
}
