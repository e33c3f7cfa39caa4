BeforeAll { . $PSScriptRoot/Setup.ps1 }

Describe 'Export-MkpInstance' {
    BeforeAll { $instance = New-MkpInstance -Weight 1.5, 2 -Profit 3, 0.125 -Capacity 4 -ItemName '=1+1', 'a "b", é' -Name 'plan/may' }
    BeforeEach { Push-Location (New-Item -ItemType Directory (Join-Path $TestDrive (New-Guid))) }
    AfterEach { Pop-Location }

    It 'round-trips through <_>' -ForEach csv, tsv, json {
        $copy = $instance | Export-MkpInstance "a.$_" -PassThru | Import-MkpInstance
        $copy.Items | Should -Be $instance.Items
        $copy.Knapsacks | Should -Be $instance.Knapsacks
    }

    It 'writes a table that Import-Csv reads, without a formula' {
        $instance | Export-MkpInstance a.csv
        $rows = Import-Csv a.csv
        $rows.Type | Should -Be item, item, knapsack
        $rows.Name | Should -Be "'=1+1", 'a "b", é', Knapsack1
    }

    It 'writes JSON that the documented schema accepts' {
        $schema = Join-Path $RepositoryRoot 'docs/instance.schema.json'
        $instance | Export-MkpInstance a.json
        Test-Json -Path a.json -SchemaFile $schema | Should -BeTrue
        (Get-Content a.json -Raw).Replace('1.5', '-1') | Test-Json -SchemaFile $schema -ErrorAction Ignore | Should -BeFalse
    }

    Context 'with resources and rules' {
        BeforeAll {
            $estate = Import-MkpInstance $RepositoryRoot/tests/MkpTools.Tests/Formats/Samples/estate.json
            function Get-Whole([MkpTools.Model.MkpInstance] $Instance) { $Instance | Select-Object Resources, ItemSpecs, KnapsackSpecs, Words, HasProfit | ConvertTo-Json -Depth 4 }
        }

        It 'round-trips through <_> without parameters' -ForEach csv, tsv, json {
            Get-Whole ($estate | Export-MkpInstance "a.$_" -PassThru | Import-MkpInstance) | Should -BeExactly (Get-Whole $estate)
        }

        It 'writes a table that reads back whole as piped rows' {
            $estate | Export-MkpInstance a.csv
            Get-Whole (Import-Csv a.csv | New-MkpInstance) | Should -BeExactly (Get-Whole $estate)
        }

        It 'writes JSON that the documented schema accepts' {
            $schema = Join-Path $RepositoryRoot 'docs/instance.schema.json'
            $estate | Export-MkpInstance a.json
            Test-Json -Path a.json -SchemaFile $schema | Should -BeTrue
            (Get-Content a.json -Raw).Replace('"apart"', '"aparts"') | Test-Json -SchemaFile $schema -ErrorAction Ignore | Should -BeFalse
        }

        It 'refuses the text format, and writes nothing' {
            { $estate | Export-MkpInstance a.txt -ErrorAction Stop } | Should -Throw -ErrorId 'InvalidInstance,*'
            Get-ChildItem -Force | Should -BeNullOrEmpty
        }

        It 'is not replaced by ConvertTo-Json, which loses rules' {
            $estate | ConvertTo-Json -WarningAction Ignore | Set-Content a.json
            { Import-MkpInstance a.json -ErrorAction Stop } | Should -Throw '*Export-MkpInstance*'
        }
    }

    It 'lets -Format outrank the extension' {
        $instance | Export-MkpInstance a.csv -Format Text
        Get-Content a.csv | Should -Be 1, 2, 4, "1.5`t3", "2`t0.125"
    }

    It 'refuses <_>, which it cannot write' -ForEach a.xlsx, a.vbp, a.unknown {
        { $instance | Export-MkpInstance $_ } | Should -Throw -ErrorId 'UnknownFormat,*'
    }

    It 'writes a file per instance into a folder' {
        ($instance, "$Examples/Inst1.txt" | Export-MkpInstance out/ -Force -PassThru).Name | Should -Be plan_may.json, Inst1.json
    }

    It 'does not let a second instance replace the first' {
        $instance, "$Examples/Inst1.txt" | Export-MkpInstance a.json -ErrorVariable failed -ErrorAction SilentlyContinue
        $failed.FullyQualifiedErrorId | Should -BeLike 'TargetTaken,*'
        (Import-MkpInstance a.json).Name | Should -Be 'plan/may'
    }

    It 'leaves the old file whole when it fails halfway' {
        Set-Content a.csv old
        { New-MkpInstance 1 1 1 -KnapsackName "a`0" | Export-MkpInstance a.csv -ErrorAction Stop } | Should -Throw '*zero character*'
        Get-ChildItem -Force | Get-Content | Should -Be old
    }

    It 'writes through a link, and keeps the permissions' -Skip:$IsWindows {
        $file = New-Item real.json
        $file.UnixFileMode = 'UserRead, UserWrite'
        $null = New-Item link.json -ItemType SymbolicLink -Target real.json
        $instance | Export-MkpInstance link.json
        (Import-MkpInstance real.json).ItemCount | Should -Be 2
        (Get-Item real.json).UnixFileMode | Should -Be ([IO.UnixFileMode]'UserRead, UserWrite')
    }
}
