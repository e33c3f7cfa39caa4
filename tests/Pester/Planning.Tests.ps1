BeforeAll {
    . $PSScriptRoot/Setup.ps1
    . $PSScriptRoot/BuiltEstates.ps1
}

Describe 'Invoke-MkpSolver, with resources and rules,' {
    It 'proves <Value> for <Objective>' -ForEach @(
        @{ Objective = 'MostProfit'; Value = 5 }
        @{ Objective = 'FewestKnapsacks'; Value = 2 }
        @{ Objective = 'LowestCost'; Value = 25 }
        @{ Objective = 'EvenLoad'; Value = 62.5 }
        @{ Objective = 'FewestMoves'; Value = 1 }
    ) {
        $plan = Get-SmallEstate | Invoke-MkpSolver -Objective $Objective
        "$($plan.Objective) $($plan.Status) $($plan.StopReason) $($plan.Value) $($plan.Bound) $($plan.Gap)" | Should -Be "$Objective Optimal Proved $Value $Value 0"
        $plan | Test-MkpSolution | Should -BeTrue
    }

    It 'keeps to -MaxMoves, and says so where that leaves no plan' {
        $plan = Get-SmallEstate | Invoke-MkpSolver -Objective FewestKnapsacks -MaxMoves 1
        "$($plan.Status) $($plan.Value) $($plan.Moves.Count)" | Should -Be 'Optimal 4 1'
        $none = Get-SmallEstate | Invoke-MkpSolver -Objective FewestKnapsacks -MaxMoves 0
        $none.Status | Should -Be 'Infeasible'
        $none.Reason | Should -BeLike '*move*'
        $none.Value | Should -BeNullOrEmpty
        $none.Assignments | Should -BeNullOrEmpty
    }

    It 'supplies copies under -Unlimited' {
        $plan = New-MkpInstance -Weight 6, 6, 6, 4, 4, 4 -Profit 1, 1, 1, 1, 1, 1 -Capacity 10 | Invoke-MkpSolver -Objective FewestKnapsacks -Unlimited
        "$($plan.Status) $($plan.Value)" | Should -Be 'Optimal 3'
        $plan.Instance.KnapsackCount | Should -BeGreaterOrEqual 3
        $plan | Test-MkpSolution | Should -BeTrue
    }

    It 'refuses -Unlimited under <_>' -ForEach 'MostProfit', 'EvenLoad', 'FewestMoves' {
        $objective = $_
        { Get-SmallEstate | Invoke-MkpSolver -Objective $objective -Unlimited -ErrorAction Stop } | Should -Throw '*Unlimited*'
    }

    It 'refuses a negative -MaxMoves' {
        { Get-SmallEstate | Invoke-MkpSolver -MaxMoves -1 } | Should -Throw '*MaxMoves*'
    }

    It 'stops on Ctrl+C under <_>' -ForEach 'MostProfit', 'FewestKnapsacks', 'EvenLoad' {
        $shell = [powershell]::Create().AddScript({ Import-Module $args[0]; $args[1] | Invoke-MkpSolver -Objective $args[2] -TimeLimit 600 })
        $null = $shell.AddArgument($BuiltModule).AddArgument((Get-DrawnEstate -HostCount ($_ -eq 'MostProfit' ? 40 : 70))).AddArgument($_)
        try {
            $run = $shell.BeginInvoke()
            while (-not $run.IsCompleted -and $shell.Streams.Progress.Count -lt 2) { Start-Sleep -Milliseconds 50 }
            $shell.BeginStop($null, $null).AsyncWaitHandle.WaitOne(10000) | Should -BeTrue
            $shell.Streams.Error | Should -BeNullOrEmpty
        }
        finally { $shell.Dispose() }
    }

    It 'still bounds and plans without its native library' {
        $copy = New-Item "$TestDrive/MkpTools" -ItemType Directory
        Get-ChildItem $BuiltModule -Exclude ortools | Copy-Item -Destination $copy -Recurse
        $result = Invoke-Pwsh -Command @"
            Import-Module '$copy'; . '$PSScriptRoot/BuiltEstates.ps1'
            `$plans = (Get-DrawnEstate -HostCount 40), (Get-DrawnEstate -HostCount 7 -VmCount 50), (Get-DrawnEstate -HostCount 8 -VmCount 50) | Invoke-MkpSolver -TimeLimit 0.7 -WarningAction SilentlyContinue -WarningVariable warnings
            @{ Warnings = @(`$warnings | ForEach-Object Message); Valid = `$plans | Test-MkpSolution; Value = `$plans[0].Value; Bound = `$plans[0].Bound } | ConvertTo-Json
"@ | ConvertFrom-Json
        $result.Warnings.Count | Should -BeLessOrEqual 1
        $result.Warnings -notlike '*engine could not be loaded*' | Should -BeNullOrEmpty
        $result.Valid | Should -Be $true, $true, $true
        $result.Value | Should -BeGreaterThan (0.7 * $result.Bound)
    }
}
