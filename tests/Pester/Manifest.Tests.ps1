BeforeAll { . $PSScriptRoot/Setup.ps1 }

Describe 'The manifest' {
    It 'has the version of the assemblies' {
        $module = Get-Module MkpTools
        $module.Version.ToString() | Should -Be $module.ImplementingAssembly.GetName().Version.ToString(3)
    }
}
