BeforeAll { . $PSScriptRoot/Setup.ps1 }

Describe 'Import-MkpInstance' {
    BeforeAll {
        Push-Location $TestDrive
        $samples = Join-Path $RepositoryRoot 'tests/MkpTools.Tests/Formats/Samples'
    }
    AfterAll { Pop-Location }

    It 'reads <_>' -ForEach plan.csv, plan.tsv, plan.json, plan.xlsx {
        $instance = Import-MkpInstance $samples/$_
        $instance | Should -BeOfType MkpTools.Model.MkpInstance
        $instance.Name | Should -Be plan
        $instance.Path | Should -Be (Convert-Path $samples/$_)
        $instance.Items.Name | Should -Be 'Zürich db', 'web, public', cache, batch
        $instance.Knapsacks.Capacity | Should -Be 1250.5, 48
    }

    It 'resolves -KnapsackPath through PowerShell' {
        Copy-Item $samples/hosts.csv -Destination .
        (Import-MkpInstance $samples/jobs.csv -KnapsackPath hosts.csv).Knapsacks.Name | Should -Be alpha, beta
    }

    It 'lets parameters settle what the file leaves open' {
        Set-Content odd.dat "App:RAM:Rank`nбаза:1,234:5" -Encoding 1251
        $item = (Import-MkpInstance odd.dat -Format Csv -Delimiter ':' -Encoding windows-1251 -Culture de-DE -Capacity 2 -NameColumn App -WeightColumn RAM -ProfitColumn Rank).Items[0]
        $item.Name, $item.Weight, $item.Profit | Should -Be 'база', 1.234, 5
    }

    It 'reads what ConvertTo-Json makes of an instance' {
        $instance = Import-MkpInstance $samples/plan.csv
        $instance | ConvertTo-Json | Set-Content converted.json
        (Import-MkpInstance converted.json).Items | Should -Be $instance.Items
    }

    It 'reports <Id> with file, line and column' -ForEach @(
        @{ Id = 'InvalidInstanceData'; Category = 'InvalidData'; Text = "Weight,Profit`n1,x"; Line = 2; Column = 2 }
        @{ Id = 'AmbiguousInput'; Category = 'InvalidData'; Text = "Weight;Profit`n1,234;5"; Line = 2; Column = 1 }
        @{ Id = 'LimitExceeded'; Category = 'LimitsExceeded'; Text = "Weight,Count`n1,1e9"; Line = 2; Column = 2 }
        @{ Id = 'OtherProblemFormat'; Category = 'InvalidData'; Text = "2 50`n60 10`n100 20"; Line = 3; Column = 5 }
    ) {
        Set-Content bad.txt $Text
        Import-MkpInstance bad.txt -Capacity 5 -ErrorVariable failed -ErrorAction SilentlyContinue | Should -BeNullOrEmpty
        $failed[0].FullyQualifiedErrorId | Should -BeLike "$Id,*"
        $failed[0].CategoryInfo.Category | Should -Be $Category
        $failed[0].Exception.Line, $failed[0].Exception.Column | Should -Be $Line, $Column
        "$failed" | Should -BeLike "*bad.txt, line $Line, column ${Column}:*"
    }
}
