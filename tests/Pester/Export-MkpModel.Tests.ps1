BeforeAll {
    . $PSScriptRoot/Setup.ps1
    $instance = New-MkpInstance -Weight 1.5, 2, 3 -Profit 4, 0.25, 6 -Capacity 3, 2.5 -ItemName 'a b', 'größe', 'c' -Name sample
}

Describe 'Export-MkpModel' {
    It 'writes the saved sample of <_>' -ForEach 'lp', 'mps' {
        $instance | Export-MkpModel "$TestDrive/sample.$_" -Cut Best
        Get-Content "$TestDrive/sample.$_" -Raw | Should -BeExactly (Get-Content "$PSScriptRoot/Samples/model.$_" -Raw)
    }

    It 'adds the paper''s cut only when asked' {
        Get-Item $Examples/Inst1.txt | Export-MkpModel $TestDrive/plain.mps -PassThru | Select-String 'cut' | Should -BeNullOrEmpty
        (Get-Item $Examples/Inst1.txt | Export-MkpModel $TestDrive/cut.mps -Cut Sequential -PassThru | Select-String 'RHS cut').Line | Should -Be '    RHS cut 2033'
    }

    It 'writes a file per instance into a folder' {
        (Get-Item $Examples/FiveItems.txt, $Examples/Inst1.txt | Export-MkpModel $TestDrive/models/ -Format Mps -Force -PassThru).Name | Should -Be 'FiveItems.mps', 'Inst1.mps'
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
