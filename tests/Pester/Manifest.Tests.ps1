BeforeAll { . $PSScriptRoot/Setup.ps1 }

Describe 'The manifest' {
    It 'has the version of the assemblies' {
        $module = Get-Module MkpTools
        $module.Version.ToString() | Should -Be $module.ImplementingAssembly.GetName().Version.ToString(3)
    }

    It 'is valid, and exports exactly the assembly''s cmdlets by name' {
        $classes = (Get-Module MkpTools).ImplementingAssembly.GetExportedTypes().GetCustomAttributes([Management.Automation.CmdletAttribute], $false)
        (Test-ModuleManifest $BuiltModule/MkpTools.psd1).ExportedCmdlets.Keys | Sort-Object | Should -Be ($classes.ForEach({ "$($_.VerbName)-$($_.NounName)" }) | Sort-Object)
    }

    It 'has a notice for each third-party assembly' {
        $names = (Get-ChildItem $BuiltModule/dependencies/*.dll, $BuiltModule/ortools/Google.[OP]*.dll).BaseName
        $names | Should -Not -BeNullOrEmpty
        foreach ($name in $names) { "$BuiltModule/THIRD-PARTY-NOTICES.md" | Should -FileContentMatch "^\| $name" }
    }
}
