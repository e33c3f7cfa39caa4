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

Describe 'A solution with resources and rules' {
    BeforeAll {
        $goals = @{ Objective = 'MostProfit' }, @{ Objective = 'FewestKnapsacks'; Unlimited = $true }, @{ Objective = 'LowestCost'; MaxMoves = 2 },
            @{ Objective = 'EvenLoad' }, @{ Objective = 'FewestMoves' }, @{ Objective = 'FewestMoves'; MaxMoves = 1 }
        $back = Start-Job -ArgumentList $BuiltModule, (New-Estate), $goals {
            param([string] $module, [psobject] $estate, [hashtable[]] $goals)
            Import-Module $module
            foreach ($goal in $goals) { $estate | Invoke-MkpSolver @goal }
        } | Receive-Job -Wait -AutoRemoveJob
    }

    It 'comes back from a job with its figures and rows' {
        $back.ForEach({ "$($_.Status.ToString()) $([math]::Round($_.Value ?? -1, 2))" }) | Should -Be 'Optimal 5.5', 'Optimal 2', 'Optimal 3.5', 'Optimal 66.67', 'Optimal 2', 'Infeasible -1'
        $back[4].Moves | ForEach-Object { $_.Item } | Should -Contain app
        $back[4].Usage.Resource | Should -Be Cpu, Memory, Cpu, Memory, Cpu, Memory
    }

    It 'passes the check, also after JSON, with a warning where there is no plan' {
        $back | Test-MkpSolution -Detailed -WarningVariable warnings -WarningAction SilentlyContinue | Should -BeNullOrEmpty
        $warnings | Should -BeLike '*Infeasible and holds no plan*'
        foreach ($goal in $goals) {
            New-Estate | Invoke-MkpSolver @goal | ConvertTo-Json -Depth 4 | ConvertFrom-Json | Test-MkpSolution -Detailed -WarningAction Ignore | Should -BeNullOrEmpty
        }
    }

    It 'is reported with its value or its cause' {
        $back[3] | Export-MkpReport $TestDrive/even.md -PassThru | Should -FileContentMatch '66\.(7|67)'
        $back[5] | Export-MkpReport $TestDrive/none.md -PassThru | Should -FileContentMatch 'move'
    }

    It 'gives its instance, with the rules, to the solver and the exports' {
        ($back[0] | Invoke-MkpSolver -Objective FewestMoves).Value | Should -Be 2
        $files = $back[0], (New-Estate) | ForEach-Object { $_ | Export-MkpInstance "$TestDrive/$(New-Guid).json" -PassThru | Get-Content -Raw }
        $files[0] | Should -BeExactly $files[1]
        $back[0] | Export-MkpModel $TestDrive/estate.lp -PassThru | Should -FileContentMatch 'together_3_0'
    }

    It 'is put to the failover test under its rules' {
        ($back[4] | Test-MkpFailover)[0].Status | Should -Be Fails
    }
}
