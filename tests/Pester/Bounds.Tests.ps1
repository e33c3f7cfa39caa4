BeforeAll {
    . $PSScriptRoot/Setup.ps1
    $five = Join-Path $Examples 'FiveItems.txt'
    $inst1 = Join-Path $Examples 'Inst1.txt'
}

Describe 'The bounds of the paper' {
    It 'gives <Value> for the five items with <Command>' -ForEach @(
        @{ Command = 'Get-SequentialBound'; Method = 'Sequential'; Value = 216 }
        @{ Command = 'Get-SurrogateBound'; Method = 'Surrogate'; Value = 243 }
        @{ Command = 'Get-LinearBound'; Method = 'Linear'; Value = 249 }
    ) {
        $bound = & $Command $five
        $bound.Name, $bound.Method, $bound.Value, $bound.UpperBound | Should -Be 'FiveItems', $Method, $Value, $Value
        $bound.UpperBound | Should -BeOfType decimal
    }

    It 'gives the printed sequential bounds of Inst1 to Inst3' {
        $bounds = Get-ChildItem $Examples -Filter 'Inst?.txt' | Sort-Object Name | Get-SequentialBound
        $bounds.ForEach{ [Math]::Round($_.Value, 2) } | Should -Be 2033.31, 6099.92, 12199.85
    }

    It 'leaves the capacities alone with -NoTighten' {
        $instance = New-MkpInstance -Weight 4, 4, 4 -Profit 1, 1, 1 -Capacity 6, 6
        ($instance | Get-SurrogateBound).Value | Should -Be 2
        ($instance | Get-SurrogateBound -NoTighten).Value | Should -Be 3
        ($instance | Get-SequentialBound -Sequence 1).Value | Should -Be 2
        ($instance | Get-SequentialBound -Sequence 1 -NoTighten).Value | Should -Be 3
    }
}

Describe 'Get-SequentialBound' {
    It 'takes sizes in any order, and adds 1' {
        $bound = Get-SequentialBound $five -Sequence 64, 8, 32, 16
        $bound.Value | Should -Be 249
        $bound.Sequence | Should -Be 1, 8, 16, 32, 64
    }

    It 'refuses the sizes <Sequence>' -ForEach @(
        @{ Sequence = 1, 3, 10; Message = '*3 does not divide 10*' }
        @{ Sequence = 0, 4; Message = '*positive*' }
    ) {
        { Get-SequentialBound $five -Sequence $Sequence } | Should -Throw $Message -ErrorId 'InvalidSequence,*'
    }

    It 'goes on past an instance whose unit the sizes do not suit' {
        $halves = New-MkpInstance -Weight 1.5 -Profit 1 -Capacity 2 -Name halves
        $bounds = $five, $halves | Get-SequentialBound -Sequence 0.5 -ErrorVariable failures -ErrorAction SilentlyContinue
        $bounds.Name | Should -Be 'halves'
        "$failures" | Should -BeLike "*0.5*FiveItems*"
    }

    It 'keeps to -MaxLevels' {
        (Get-SequentialBound $five -MaxLevels 2).Sequence | Should -HaveCount 2
    }

    It 'finds a tighter bound with -Thorough' {
        $instance = New-MkpInstance -ItemCount 150 -KnapsackCount 80 -Seed 0
        ($instance | Get-SequentialBound -Thorough).Value | Should -BeLessThan ($instance | Get-SequentialBound).Value
    }
}

Describe 'Get-SequentialRelaxation' {
    It 'shows the pieces of Table 1' {
        $pieces = Get-SequentialRelaxation $five -Sequence 1, 3, 33
        $pieces | Should -HaveCount 12
        $pieces.Where{ $_.Item -eq 'Item4' }.ForEach{ "$($_.Count) x $($_.Size) at $($_.Profit)" } | Should -Be '2 x 1 at 1', '4 x 3 at 3', '1 x 33 at 33'
    }
}

Describe 'Get-MkpBound' {
    It 'gives a valid bound by the method <_>' -ForEach 'Linear', 'Surrogate', 'Sequential', 'Fit', 'Lagrangian' {
        $bound = Get-MkpBound $inst1 -Method $_
        $bound.Method | Should -Be $_
        $bound.UpperBound | Should -BeGreaterOrEqual 2000
        $bound.UpperBound | Should -BeLessOrEqual 2117
    }

    It 'reaches the optimum of the five items by default, and names the winner' {
        $bound = Get-MkpBound $five
        $bound.UpperBound, $bound.Method | Should -Be 173, 'Priced'
    }
}

Describe 'Compare-MkpBound' {
    It 'gives a row with the gaps of the paper' {
        $row = Compare-MkpBound $five
        $row.ItemCount, $row.KnapsackCount, $row.Linear, $row.Surrogate, $row.Sequential, $row.UpperBound | Should -Be 5, 2, 249, 243, 216, 173
        [Math]::Round($row.SequentialToLinearGap, 2) | Should -Be 15.28
        $row.Profit | Should -BeNullOrEmpty
    }

    It 'adds the optimality gaps with -Solve' {
        $row = Compare-MkpBound $five -Solve -TimeLimit 10
        $row.Profit, "$($row.Status)", ([Math]::Round($row.SequentialGap, 2)) | Should -Be 173, 'Optimal', 24.86
        ($row | Measure-MkpBound).OptimalCount | Should -Be 1
    }

    It 'warns of a time limit without -Solve' {
        $null = Compare-MkpBound $five -TimeLimit 1 -WarningVariable warnings -WarningAction SilentlyContinue
        "$warnings" | Should -BeLike '*-Solve*'
    }

    It 'gives the same rows in the same order on several threads' {
        $instances = New-MkpInstance -ItemCount 60 -KnapsackCount 20 -Seed 1 -Count 30
        ($instances | Compare-MkpBound -ThrottleLimit 4).Best | Should -Be ($instances | Compare-MkpBound).Best
    }
}

Describe 'Measure-MkpBound' {
    BeforeAll { $rows = $inst1, $five, $five | Compare-MkpBound }

    It 'groups by size and class, smallest first' {
        $groups = $rows | Measure-MkpBound
        $groups.ForEach{ "$($_.KnapsackCount) $($_.Count) $($_.Surrogate)" } | Should -Be '2 2 243', '30 1 2103'
    }

    It 'groups by a property that the user added, and keeps it' {
        $groups = $rows | Select-Object *, @{ Name = 'Site'; Expression = { $_.Name[0] } } | Measure-MkpBound -GroupBy Site
        $groups.Site | Should -Be 'F', 'I'
    }

    It 'gives one summary for no grouping' {
        ($rows | Measure-MkpBound -GroupBy @()).Surrogate | Should -Be 863
    }

    It 'takes rows back from a CSV file' {
        ($rows | ConvertTo-Csv | ConvertFrom-Csv | Measure-MkpBound).Sequential | Should -Be ($rows | Measure-MkpBound).Sequential
    }

    It 'reports what is not a row, and goes on' {
        $groups = @('text') + $rows | Measure-MkpBound -ErrorVariable failures -ErrorAction SilentlyContinue
        $groups | Should -HaveCount 2
        $failures.FullyQualifiedErrorId | Should -BeLike 'InvalidInput,*'
    }

    It 'completes -GroupBy' {
        (TabExpansion2 'Measure-MkpBound -GroupBy Corr').CompletionMatches.CompletionText | Should -Be 'Correlation'
    }

    It 'prints the table of the paper for FK_1' -Skip:(-not $env:MKP_BENCHMARKS) {
        $groups = Get-ChildItem (Join-Path $env:MKP_BENCHMARKS 'FK_1') | Compare-MkpBound | Measure-MkpBound
        $groups | Should -HaveCount 24
        $group = $groups.Where{ $_.KnapsackCount -eq 30 -and $_.Correlation -eq 'Uncorrelated' }[0]
        ($group.Count, $group.Sequential, $group.Surrogate, $group.Linear).ForEach{ [Math]::Round($_, 2) } | Should -Be 20, 22413.89, 24725.45, 24797.32
    }
}

Describe 'Bounds on an instance with resources and rules' {
    BeforeAll { . $PSScriptRoot/Estate.ps1 }

    It 'say once, from <_>, which rules they leave out' -ForEach 'Get-LinearBound', 'Get-SurrogateBound', 'Get-SequentialBound', 'Get-MkpBound', 'Compare-MkpBound' {
        $bounds = (New-Estate), (New-Estate) | & $_ -WarningVariable warnings -WarningAction SilentlyContinue
        $bounds.UpperBound | Should -Be 5.5, 5.5
        $warnings | Should -HaveCount 1
        $warnings | Should -BeLike '*Required, Allowed, Forbidden, Apart, Together*'
    }

    It 'say so where the weights stand in for profits' {
        $instance = 'Weight', 2, 3 | ConvertFrom-Csv | New-MkpInstance -Capacity 4
        ($instance | Get-MkpBound 3>&1)[0] | Should -BeLike '*no profit*'
    }

    It 'say whose pieces are shown' {
        (New-Estate | Get-SequentialRelaxation -WarningVariable warnings -WarningAction SilentlyContinue).Resource | Get-Unique | Should -Be Cpu
        "$warnings" | Should -BeLike '*leave out the rules*those of Cpu alone*'
    }
}
