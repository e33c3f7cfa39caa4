BeforeAll {
    . $PSScriptRoot/Setup.ps1

    $instance = Import-MkpInstance $Examples/jobs.csv -KnapsackPath $Examples/hosts.csv
    $plan = $instance | Invoke-MkpSolver
    $row = $instance | Compare-MkpBound
    $solvedRow = $instance | Compare-MkpBound -Solve

    function Get-ShownLine([object] $InputObject, [int] $Width) { ($InputObject | Out-String -Stream -Width $Width) -replace '\e\[[\d;]*m' -ne '' }
}

Describe 'The default views' {
    It 'show <What> as a table of one line a row, at 80 columns and within 100' -ForEach @(
        @{ What = 'an instance'; Make = { $instance }; Header = 'Name ItemCount KnapsackCount' }
        @{ What = 'an item'; Make = { $instance.Items[0] }; Header = 'Name Weight Profit' }
        @{ What = 'a knapsack'; Make = { $instance.Knapsacks[0] }; Header = 'Name Capacity' }
        @{ What = 'a bound'; Make = { $instance | Get-SequentialBound }; Header = 'Name Method Value UpperBound Elapsed Sequence' }
        @{ What = 'a piece'; Make = { ($instance | Get-SequentialRelaxation)[0] }; Header = 'Item Size Count Profit' }
        @{ What = 'a comparison'; Make = { $row }; Header = 'Name Linear Surrogate Sequential Fit Best n m' }
        @{ What = 'a comparison of bytes'; Make = { New-MkpInstance 60GB, 70GB 60GB, 70GB 64GB | Compare-MkpBound }; Header = 'Name Linear Surrogate Sequential Fit Best n m' }
        @{ What = 'a solved comparison'; Make = { $solvedRow }; Header = 'Name Status Profit Lin % Surr % Seq % Fit % Best %' }
        @{ What = 'a summary'; Make = { $row | Measure-MkpBound }; Header = 'm n Correlation Count Linear Surrogate Sequential Fit Best' }
        @{ What = 'a summary by name'; Make = { $row | Measure-MkpBound Name }; Header = 'Group Count Linear Surrogate Sequential Fit Best' }
        @{ What = 'a solved summary'; Make = { $solvedRow | Measure-MkpBound }; Header = 'Group Count Proved Profit Lin % Surr % Seq % Fit % Best %' }
        @{ What = 'a solution'; Make = { $plan }; Header = 'Name Status StopReason Profit UpperBound Gap % Elapsed' }
        @{ What = 'an assignment'; Make = { $plan.Assignments[0] }; Header = 'Item Knapsack Weight Profit' }
        @{ What = 'a load'; Make = { $plan.Knapsacks[0] }; Header = 'Name Load Fill Weight Capacity Items Profit' }
        @{ What = 'an unpacked item'; Make = { $plan.Unpacked[0] }; Header = 'Name Weight Profit' }
        @{ What = 'a violation'; Make = { @{ Instance = $instance; Assignments = @(); Profit = 1 } | Test-MkpSolution -Detailed }; Header = 'Name Kind Message' }
    ) {
        $value = & $Make
        foreach ($copy in $value, [Management.Automation.PSSerializer]::Deserialize([Management.Automation.PSSerializer]::Serialize($value))) {
            $wide = Get-ShownLine $copy 200
            (-split $wide[-3]) -join ' ' | Should -Be $Header
            $wide[-1].TrimEnd().Length | Should -BeLessOrEqual 100
            Get-ShownLine $copy 80 | Should -HaveCount $wide.Count
        }
    }

    It 'keep the digits of small decimals' {
        (Get-ShownLine (New-MkpInstance 0.0001 0.0002 1 | Invoke-MkpSolver) 100)[-1] | Should -Match '0.0002 +0.0002'
    }

    It 'draw a fill bar per knapsack' {
        $half = New-MkpInstance -Weight 5 -Profit 1 -Capacity 10, 1 | Invoke-MkpSolver
        $lines = Get-ShownLine ($half | Format-Custom) 100
        $lines[1] | Should -Match '^Knapsack1 +█{15}░{15} +50.0% +5 of 10'
        $lines[2] | Should -Match '^Knapsack2 +░{30} '
    }
}

Describe 'Tab' {
    It 'completes <Line> with <Expected>' -ForEach @(
        @{ Line = 'Get-MkpBound -Method Seq'; Expected = 'Sequential' }
        @{ Line = 'New-MkpInstance -Correlation Sub'; Expected = 'SubsetSum' }
        @{ Line = 'Export-MkpModel -Cut B'; Expected = 'Best' }
        @{ Line = 'Export-MkpReport -Format M'; Expected = 'Markdown' }
        @{ Line = 'Import-MkpInstance -Encoding utf'; Expected = 'utf8' }
        @{ Line = 'Import-MkpInstance -Format J'; Expected = 'Json' }
        @{ Line = 'Import-MkpInstance -Encoding windows'; Expected = 'windows-1252' }
        @{ Line = 'Import-MkpInstance -Delimiter '; Expected = "';'" }
        @{ Line = 'Import-MkpInstance -Culture de'; Expected = 'de-DE' }
        @{ Line = 'New-MkpInstance -Correlation Su'; Expected = 'SubsetSum' }
        @{ Line = 'New-MkpInstance -Family K'; Expected = 'Kataoka' }
        @{ Line = 'Export-MkpInstance -Format T'; Expected = 'Tsv' }
        @{ Line = 'Measure-MkpBound -GroupBy Corr'; Expected = 'Correlation' }
        @{ Line = 'Invoke-MkpSolver -Time'; Expected = '-TimeLimit' }
        @{ Line = 'Invoke-MkpSolver x | Select-Object Assign'; Expected = 'Assignments' }
    ) {
        (TabExpansion2 $Line $Line.Length).CompletionMatches.CompletionText | Should -Contain $Expected
    }
}
