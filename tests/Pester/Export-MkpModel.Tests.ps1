BeforeAll {
    . $PSScriptRoot/Setup.ps1
    . $PSScriptRoot/Estate.ps1
    $instance = New-MkpInstance -Weight 1.5, 2, 3 -Profit 4, 0.25, 6 -Capacity 3, 2.5 -ItemName 'a b', 'größe', 'c' -Name sample
}

Describe 'Export-MkpModel' {
    It 'writes the saved sample of <_>' -ForEach 'lp', 'mps' {
        $instance | Export-MkpModel "$TestDrive/sample.$_" -Cut Best -Sense Maximize
        Get-Content "$TestDrive/sample.$_" -Raw | Should -BeExactly (Get-Content "$PSScriptRoot/Samples/model.$_" -Raw)
    }

    It 'adds the paper''s cut only when asked' {
        Get-Item $Examples/Inst1.txt | Export-MkpModel $TestDrive/plain.lp -PassThru | Select-String 'cut' | Should -BeNullOrEmpty
        (Get-Item $Examples/Inst1.txt | Export-MkpModel $TestDrive/cut.mps -Cut Sequential -Sense Maximize -PassThru | Select-String 'RHS cut').Line | Should -Be '    RHS cut 2033'
    }

    It 'writes a file per instance into a folder' {
        (Get-Item $Examples/FiveItems.txt, $Examples/Inst1.txt | Export-MkpModel $TestDrive/models/ -Format Mps -Force -PassThru -WarningVariable warnings 3>$null).Name |
            Should -Be 'FiveItems.mps', 'Inst1.mps'
        $warnings | Should -HaveCount 1
        $warnings | Should -BeLike '*CBC*GLPK*-Sense Minimize*'
    }

    It 'gives cbc the optimum of <Value> for <Arguments.Values>' -ForEach @(
        @{ Arguments = @{ Sense = 'Minimize' }; Value = -5.5 }
        @{ Arguments = @{ Objective = 'FewestKnapsacks'; Unlimited = $true }; Value = 2 }
        @{ Arguments = @{ Objective = 'LowestCost'; MaxMoves = 2 }; Value = 3.5 }
        @{ Arguments = @{ Objective = 'EvenLoad' }; Value = 66.6667 }
        @{ Arguments = @{ Objective = 'FewestMoves' }; Value = 2 }
    ) {
        if (-not (Get-Command cbc -ErrorAction Ignore)) { Set-ItResult -Skipped -Because 'cbc is not on the PATH' }
        New-Estate | Export-MkpModel $TestDrive/estate.mps @Arguments -WarningAction Stop
        [math]::Round([double]((cbc $TestDrive/estate.mps solve) -match '^Objective value:' -split ':')[1], 4) | Should -Be $Value
    }

    It 'warns where a tolerance can overfill a knapsack, and only there' {
        New-MkpInstance -Weight 1TB, 2TB, 3TB -Profit 1, 2, 3 -Capacity 4TB | Export-MkpModel $TestDrive/disks.lp -WarningAction Stop
        New-MkpInstance -Weight (100 / 3), (200 / 3), 1 -Profit 1, 2, 3 -Capacity 100 | Export-MkpModel $TestDrive/thirds.lp 3>&1 | Should -BeLike '*overfill*'
    }

    It 'refuses the contradiction in <Arguments.Keys>' -ForEach @(
        @{ Arguments = @{ Unlimited = $true } }, @{ Arguments = @{ Objective = 'EvenLoad'; Cut = 'Best' } }, @{ Arguments = @{ Objective = 'LowestCost'; Sense = 'Maximize' } }
    ) {
        { $instance | Export-MkpModel $TestDrive/no.lp @Arguments } | Should -Throw -ErrorId 'InvalidArgument,*'
    }

    It 'refuses an unknown extension' {
        { $instance | Export-MkpModel $TestDrive/model.txt } | Should -Throw -ErrorId 'UnknownFormat,*'
    }

    It 'keeps the old file with -WhatIf, and when the model is too large' {
        Set-Content $TestDrive/old.lp 'old'
        $instance | Export-MkpModel $TestDrive/old.lp -WhatIf
        { New-MkpInstance -ItemCount 10000 -KnapsackCount 5600 | Export-MkpModel $TestDrive/old.lp -ErrorAction Stop } | Should -Throw '*56,000,000 variables*'
        Get-Content $TestDrive/old.lp | Should -Be 'old'
    }
}
