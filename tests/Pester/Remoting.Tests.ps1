BeforeAll {
    . $PSScriptRoot/Setup.ps1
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
