BeforeDiscovery {
    $readers = 'Import-MkpInstance', 'Get-LinearBound', 'Get-SurrogateBound', 'Get-SequentialBound', 'Get-SequentialRelaxation', 'Get-MkpBound',
        'Compare-MkpBound', 'Invoke-MkpSolver'
    $writers = @{ Command = 'Export-MkpInstance'; File = 'a[1].json' }, @{ Command = 'Export-MkpModel'; File = 'a[1].lp' },
        @{ Command = 'Export-MkpReport'; File = 'a[1].html' }
}

BeforeAll {
    . $PSScriptRoot/Setup.ps1
    Push-Location $TestDrive
}

AfterAll { Pop-Location }

Describe '<_>, as a reader of instances,' -ForEach $readers {
    BeforeAll {
        $command = $_
        Copy-Item $Examples/FiveItems.txt five.txt
        Get-Content five.txt | Set-Content -LiteralPath 'a[1].txt'
        Set-Content a1.txt '1 1 9 3 5'
        Set-Content bad.txt '1 2 9 3 5'

        # Enough of any reader's output to tell which instance it was about.
        function Get-Gist { ($input | ForEach-Object { "$($_.ItemCount) $($_.UpperBound) $($_.Profit)" }) -join ';' }
        $five = & $command -Path five.txt | Get-Gist
        $one = & $command -Path a1.txt | Get-Gist
    }

    It 'takes instances, files and path strings from the pipeline' {
        $five | Should -Not -Be $one
        Import-MkpInstance five.txt | & $command | Get-Gist | Should -Be $five
        Get-ChildItem five.txt | & $command | Get-Gist | Should -Be $five
        'five.txt', 'a1.txt' | & $command | Get-Gist | Should -Be "$five;$one"
    }

    It 'takes paths, wildcards or an instance as its first argument' {
        & $command a1.txt, f*.txt | Get-Gist | Should -Be "$one;$five"
        & $command (New-MkpInstance 3 5 9 -Name five.txt) | Get-Gist | Should -Be $one
    }

    It 'reads brackets as a pattern in -Path only' {
        & $command -Path 'a[1].txt' | Get-Gist | Should -Be $one
        & $command 'a[1].txt' | Get-Gist | Should -Be $one
        & $command -LiteralPath 'a[1].txt' | Get-Gist | Should -Be $five
        & $command -PSPath 'a[1].txt' | Get-Gist | Should -Be $five
        Get-Item -LiteralPath 'a[1].txt' | & $command | Get-Gist | Should -Be $five
    }

    It 'resolves drives and ~' {
        & $command TestDrive:/five.txt | Get-Gist | Should -Be $five
        & $command -LiteralPath "~/$([IO.Path]::GetRelativePath($HOME, "$TestDrive/five.txt"))" | Get-Gist | Should -Be $five
    }

    It 'gives each bad input a categorised error, and goes on' {
        'bad.txt', 'five.txt', 'absent.txt', 'absent*.txt', 42, "$TestDrive", 'Env:PATH', 'a1.txt' |
            & $command -ErrorVariable failed -ErrorAction SilentlyContinue | Get-Gist | Should -Be "$five;$one"
        $failed.FullyQualifiedErrorId -replace ',.*' | Should -Be InvalidInstanceData, PathNotFound, PathNotFound, InvalidInput, NotAFile, NotAFile
        $failed.CategoryInfo.Category | Should -Be InvalidData, ObjectNotFound, ObjectNotFound, InvalidType, InvalidArgument, InvalidArgument
    }

    It 'streams: a result is out before the next input is taken' {
        $events = [Collections.Generic.List[string]]::new()
        'a1.txt', 'a1.txt' | ForEach-Object { $events.Add('in'); $_ } | & $command | ForEach-Object { $events.Add('out') }
        $events | Get-Unique | Should -Be in, out, in, out
    }

    It 'writes the type that it declares, in a view that fits 100 columns' {
        $result = & $command five.txt
        (Get-Command $command).OutputType.Type | Should -Contain $result[0].GetType()
        Get-FormatData $result[0].GetType().FullName | Should -Not -BeNullOrEmpty
        $result | Out-String -Width 300 -Stream | ForEach-Object { [Management.Automation.Internal.StringDecorated]::new($_.TrimEnd()).ContentLength } |
            Measure-Object -Maximum | ForEach-Object Maximum | Should -BeLessOrEqual 100
    }
}

Describe '<Command>, as a writer,' -ForEach $writers {
    BeforeAll { $source = $Command -eq 'Export-MkpReport' ? (Compare-MkpBound $Examples/FiveItems.txt) : (Import-MkpInstance $Examples/FiveItems.txt) }
    BeforeEach {
        Push-Location (New-Item -ItemType Directory (Join-Path $TestDrive (New-Guid)))
        Set-Content -LiteralPath $File old
    }
    AfterEach { Pop-Location }

    It 'writes nothing under -WhatIf' {
        $shell = [powershell]::Create().AddCommand('Import-Module').AddArgument($BuiltModule).AddStatement()
        $null = $shell.AddCommand($Command).AddParameters(@{ InputObject = $source; LiteralPath = "$PWD/$File"; WhatIf = $true }).Invoke()
        $shell.HadErrors | Should -BeFalse
        $shell.Dispose()
        Get-ChildItem -Force | Get-Content | Should -Be old
    }

    It 'keeps a file under -NoClobber' {
        { $source | & $Command $File -NoClobber -ErrorAction Stop } | Should -Throw -ErrorId 'FileExists,*'
        Get-Content -LiteralPath $File | Should -Be old
    }

    It 'replaces a file as a whole, and not in place' -Skip:$IsWindows {
        $reader = [IO.StreamReader]::new([IO.File]::Open("$PWD/$File", 'Open', 'Read', 'ReadWrite, Delete'))
        & $Command -InputObject $source -Path $File | Should -BeNullOrEmpty
        $reader.ReadToEnd().Trim() | Should -Be old
        $reader.Dispose()
        (Get-ChildItem -Force).Name | Should -Be $File
        (Get-Item -LiteralPath $File).Length | Should -BeGreaterThan 100
    }

    It 'passes on a file that other cmdlets take' {
        $source | & $Command $File -PassThru | Remove-Item
        Get-ChildItem -Force | Should -BeNullOrEmpty
    }

    It 'needs -Force for a missing folder' {
        { $source | & $Command new/$File -ErrorAction Stop } | Should -Throw -ErrorId 'PathNotFound,*'
        ($source | & $Command new/$File -Force -PassThru).FullName | Should -Be (Join-Path $PWD new $File)
    }

    It 'needs -Force for a read-only file' {
        (Get-Item -LiteralPath $File).IsReadOnly = $true
        { $source | & $Command $File -ErrorAction Stop } | Should -Throw -ErrorId 'FileReadOnly,*'
        ($source | & $Command $File -Force -PassThru).Length | Should -BeGreaterThan 100
    }

    It 'goes on after a bad input' {
        42, $source | & $Command $File -ErrorVariable failed -ErrorAction SilentlyContinue
        $failed.FullyQualifiedErrorId | Should -BeLike 'InvalidInput,*'
        (Get-Item -LiteralPath $File).Length | Should -BeGreaterThan 100
    }
}

Describe 'The module' {
    It 'declares the output of every cmdlet' {
        Get-Command -Module MkpTools | Where-Object { -not $_.OutputType } | Should -BeNullOrEmpty
    }

    It 'gives flat rows' {
        $solution = Invoke-MkpSolver $Examples/FiveItems.txt
        $row = Compare-MkpBound $Examples/FiveItems.txt
        $rows = $row, ($row | Measure-MkpBound), (Get-SequentialRelaxation $Examples/FiveItems.txt)[0], $solution.Assignments[0], $solution.Knapsacks[0], $solution.Unpacked[0]
        $rows.ForEach({ $_.PSObject.Properties }).Where({ $null -ne $_.Value -and $_.Value -isnot [ValueType] -and $_.Value -isnot [string] }) | Should -BeNullOrEmpty
    }

    It 'explains under -Verbose' {
        (Compare-MkpBound $Examples/FiveItems.txt -Verbose 4>&1).Where({ $_ -is [Management.Automation.VerboseRecord] }) | Should -Not -BeNullOrEmpty
    }

    It 'writes nothing to the console' {
        $work = 'New-MkpInstance -ItemCount 45 -KnapsackCount 15 -Correlation Weak -Seed 1 | Invoke-MkpSolver -TimeLimit 2 | Get-MkpBound -Method Lagrangian'
        Invoke-Pwsh -Command "Import-Module '$BuiltModule'; `$null = $work" 2>&1 | Should -BeNullOrEmpty
    }
}
