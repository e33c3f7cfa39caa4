BeforeAll {
    . $PSScriptRoot/Setup.ps1
    . $PSScriptRoot/Estate.ps1
    $plan = Import-MkpInstance $Examples/jobs.csv -KnapsackPath $Examples/hosts.csv
}

Describe 'Start-Job' {
    BeforeAll {
        $large = New-MkpInstance -ItemCount 3000 -KnapsackCount 1600 -Seed 1
        $back = Start-Job -ArgumentList $BuiltModule, $large, $plan {
            param([string] $module, [psobject] $large, [psobject] $plan)
            Import-Module $module
            $large | Import-MkpInstance
            $plan | Compare-MkpBound
            $plan | Invoke-MkpSolver -TimeLimit 1
            $large | Invoke-MkpSolver -TimeLimit 1
        } | Receive-Job -Wait -AutoRemoveJob
        $instance, $row, $solution, $largeSolution = $back
    }

    It 'carries thousands of items there and back' {
        $restored = $instance | Import-MkpInstance
        $restored.Name | Should -Be $large.Name
        [Linq.Enumerable]::SequenceEqual($restored.Items, $large.Items) | Should -BeTrue
        [Linq.Enumerable]::SequenceEqual($restored.Knapsacks, $large.Knapsacks) | Should -BeTrue
        ($instance | Get-SequentialBound).Value | Should -Be ($large | Get-SequentialBound).Value
    }

    It 'brings back rows that can be measured and reported' {
        ($row | Measure-MkpBound).Sequential | Should -Be ($plan | Compare-MkpBound).Sequential
        $row | Export-MkpReport $TestDrive/rows.md -PassThru | Should -Exist
    }

    It 'brings back solutions that can be read, checked and reported' {
        $solution.Assignments[0].Knapsack | Should -BeIn $plan.Knapsacks.Name
        $solution, $largeSolution | Test-MkpSolution | Should -Be $true, $true
        $solution | Export-MkpReport $TestDrive/plan.md -PassThru | Should -FileContentMatch 'orders-db'
    }
}

Describe 'Export-Clixml' {
    It 'keeps an instance exactly, however deep it lies' {
        $instance = New-MkpInstance -Weight 0.001, 4000000000000001 -Profit 1, 4000000000000000001 -Capacity 7 -ItemName "a`n<b>", ''
        [pscustomobject]@{ Inner = [pscustomobject]@{ Instance = $instance } } | Export-Clixml $TestDrive/nested.xml
        ((Import-Clixml $TestDrive/nested.xml).Inner.Instance | Import-MkpInstance).Items | Should -Be $instance.Items
    }

    It 'keeps an instance without items or knapsacks' {
        New-MkpInstance -Weight @() -Capacity @() | Export-Clixml $TestDrive/empty.xml
        (Import-Clixml $TestDrive/empty.xml | Get-MkpBound).UpperBound | Should -Be 0
    }

    It 'keeps a solution as it claims to be, so that a check can catch it' {
        $plan | Invoke-MkpSolver -TimeLimit 1 | Export-Clixml $TestDrive/solution.xml
        $solution = Import-Clixml $TestDrive/solution.xml
        $solution | Test-MkpSolution | Should -BeTrue
        $solution.Profit += 1
        $solution | Test-MkpSolution | Should -BeFalse
    }
}

Describe 'Clixml of the first release' {
    BeforeAll { $instance, $solution, $row = Import-Clixml $PSScriptRoot/Samples/first-release.clixml }

    It 'gives its instance whole' {
        $live = $instance | Import-MkpInstance
        $live.IsPlain | Should -BeTrue
        "$($live.Name) $($live.Items) $($live.Items.Weight) $($live.Items.Profit) $($live.Knapsacks) $($live.Knapsacks.Capacity)" |
            Should -Be 'sample a b größe c 1.5 2 3 4 0.25 6 big small 3 2.5'
    }

    It 'gives a solution that can be checked, reported and solved again' {
        $solution | Test-MkpSolution | Should -BeTrue
        $solution | Export-MkpReport $TestDrive/old.md -PassThru | Should -FileContentMatch 'best possible'
        ($solution | Invoke-MkpSolver).Profit | Should -Be 10
    }

    It 'gives a row that can be measured and reported' {
        ($row | Measure-MkpBound).Profit | Should -Be 10
        $row | Export-MkpReport $TestDrive/row.md -PassThru | Should -Exist
    }
}

Describe 'An instance with resources and rules' {
    BeforeAll { $estate = New-Estate }

    It 'comes back whole from <Way>' -ForEach @(
        @{ Way = 'Clixml'; Copy = { ConvertTo-CliXml @{ Inner = @{ Value = $estate } } -Depth 2 | ConvertFrom-CliXml | ForEach-Object { $_.Inner.Value } } }
        @{ Way = 'ConvertTo-Json'; Copy = { $estate | ConvertTo-Json -Depth 3 | ConvertFrom-Json } }
    ) {
        (& $Copy | Import-MkpInstance | ConvertTo-Json -Depth 3) -replace '\.0\b' | Should -BeExactly (($estate | ConvertTo-Json -Depth 3) -replace '\.0\b')
    }

    It 'is refused when too small a depth has turned its lists into text' {
        { $estate | ConvertTo-Json -WarningAction Ignore | ConvertFrom-Json | Import-MkpInstance -ErrorAction Stop } | Should -Throw '*-Depth*'
    }

    It 'is refused when an edit would be lost' {
        $copy = $estate | ConvertTo-CliXml | ConvertFrom-CliXml
        $copy.Knapsacks[0].Capacity = 8
        { $copy | Import-MkpInstance -ErrorAction Stop } | Should -Throw '*differ from*'
    }
}
