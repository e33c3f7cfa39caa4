BeforeAll { . $PSScriptRoot/Setup.ps1 }

Describe 'New-MkpInstance' {
    Context 'from arrays' {
        It 'keeps decimals exact, and names what it is told to' {
            $instance = New-MkpInstance -Weight 0.1, (0.1 + 0.2) -Profit 5, '6,5' -Capacity 64GB -ItemName a, b -KnapsackName host -Name plan -WarningAction Ignore
            $instance.Name | Should -BeExactly plan
            $instance.Items.Name | Should -Be a, b
            $instance.Items.Weight | Should -Be 0.1d, 0.3d
            $instance.Items.Profit | Should -Be 5, 6.5
            $instance.Knapsacks[0].Name | Should -Be host
            $instance.Knapsacks[0].Capacity | Should -Be 68719476736
        }

        It 'takes no items and no knapsacks' {
            $instance = New-MkpInstance -Weight @() -Profit @() -Capacity @()
            $instance.ItemCount, $instance.KnapsackCount | Should -Be 0, 0
        }

        It 'takes knapsacks as rows' {
            (New-MkpInstance -Weight 1 -Profit 2 -Knapsack @{ Host = 'h'; Capacity = 9; Count = 2 }).Knapsacks.Name | Should -Be 'h#1', 'h#2'
        }

        It 'takes a capacity factor, and warns when nothing fits' {
            $instance = New-MkpInstance -Weight 9 -Profit 1 -Capacity 10 -CapacityFactor 0.8 -WarningVariable warned -WarningAction SilentlyContinue
            $instance.Knapsacks.Capacity | Should -Be 8
            "$warned" | Should -BeLike '*No item fits*'
        }

        It 'names the cause: <Cause>' -ForEach @(
            @{ Cause = 'negative'; Given = @{ Weight = -1; Profit = 1; Capacity = 1 } }
            @{ Cause = 'missing'; Given = @{ Weight = 1, $null; Profit = 1, 2; Capacity = 1 } }
            @{ Cause = 'ambiguous'; Given = @{ Weight = '1,234'; Profit = 1; Capacity = 1 } }
            @{ Cause = '-Profit has 1 values, but -Weight has 2'; Given = @{ Weight = 1, 2; Profit = 1; Capacity = 1 } }
            @{ Cause = '62 bits'; Given = @{ Weight = 4e18, 4e18; Profit = 1, 1; Capacity = 1 } }
            @{ Cause = 'no knapsacks'; Given = @{ Weight = 1; Profit = 1 } }
        ) {
            { New-MkpInstance @Given -ErrorAction Stop } | Should -Throw "*$Cause*"
        }
    }

    Context 'from piped rows' {
        It 'takes objects and hashtables, with numbers or strings' {
            $instance = [pscustomobject]@{ Id = 'a'; Size = '4GB'; Value = '1.5' }, @{ id = 'b'; size = 2GB; value = 3; copies = 2 } |
                New-MkpInstance -Capacity 64GB, 128GB
            $instance.Items.Name | Should -Be a, 'b#1', 'b#2'
            $instance.Items.Weight | Should -Be 4GB, 2GB, 2GB
            $instance.Items.Profit | Should -Be 1.5, 3, 3
        }

        It 'gives what Import-MkpInstance gives' {
            $piped = Import-Csv $Examples/jobs.csv | New-MkpInstance -Knapsack (Import-Csv $Examples/hosts.csv)
            $read = Import-MkpInstance $Examples/jobs.csv -KnapsackPath $Examples/hosts.csv
            $piped.Items | Should -Be $read.Items
            $piped.Knapsacks | Should -Be $read.Knapsacks
        }

        It 'reads any property that it is pointed to, and notes that no profit was given' {
            $files = Get-ChildItem $Examples -File
            $instance = $files | New-MkpInstance -WeightColumn Length -Capacity 1KB -WarningVariable warned
            $instance.Items.Name | Should -Be $files.Name
            $instance.Items.Profit | Should -Be $files.ForEach('Length')
            $instance.HasProfit, $instance.Resources[0].Unit, $instance.Words.Item | Should -Be $false, B, file
            $warned | Should -BeNullOrEmpty
        }

        It 'knows that the length of a file is in bytes' {
            $instance = Get-Item $Examples/jobs.csv | New-MkpInstance -WeightColumn Length -Knapsack @{ Disk = 'd'; Capacity = '25GB' } -WarningAction Stop
            $instance.Resources[0].Unit | Should -Be GB
        }

        It 'does not take an object for a label' {
            foreach ($labels in @{ app = 'web' }, [pscustomobject]@{ app = 'web' }) {
                { [pscustomobject]@{ Weight = 1; Labels = $labels } | New-MkpInstance -Capacity 5 -ApartColumn Labels -ErrorAction Stop } | Should -Throw '*row 1*holds an object*'
            }
        }

        It 'takes arrays as lists, and booleans as truth values' {
            $instance = @{ Weight = 1; Must = $true; On = 'a,b', 'ssd' }, @{ Weight = 2; Must = $false; On = @() } |
                New-MkpInstance -Knapsack @{ Name = 'a,b'; Capacity = 5; Tags = @('SSD') } -RequiredColumn Must -AllowedColumn On -TagColumn Tags -WarningAction Stop
            $instance.ItemSpecs.Required | Should -Be $true, $false
            $instance.ItemSpecs.Allowed | Should -Be 'a,b', ssd
            $instance.KnapsackSpecs.Tags | Should -Be SSD
        }

        It 'takes the lines that a program prints' {
            $pods = 'NAME     CPU(cores)   MEMORY(bytes)', 'web 1    250m         512Mi', 'db       2            3Gi'
            $instance = $pods | New-MkpInstance -Knapsack 'NAME   CPU   MEMORY', 'n1     4     8Gi' -Resource Cpu, Memory -WarningAction Stop
            $instance.Items.Name + $instance.ItemSpecs.Amounts + $instance.KnapsackSpecs.Capacities | Should -Be 'web 1', db, 0.25, 512MB, 2, 3GB, 4, 8GB
            ('4GB', '2GB' | New-MkpInstance -Capacity 8GB).Items.Weight | Should -Be 4GB, 2GB
        }

        It 'does not take a file of rows for an item' {
            { Get-Item $Examples/jobs.csv | New-MkpInstance -Capacity 5 } | Should -Throw '*Import-MkpInstance*'
        }

        It 'leaves out a totals row' {
            $rows = 'Name,Weight,Profit', 'a,1,2', 'b,3,4', 'Total,4,6' | ConvertFrom-Csv
            ($rows | New-MkpInstance -Capacity 5 -WarningAction SilentlyContinue).Items.Name | Should -Be a, b
        }

        It 'makes no instance from rows of which one is bad' {
            @{ Weight = 1; Profit = 1 }, @{ Weight = 'big'; Profit = 1 } | New-MkpInstance -Capacity 5 -ErrorVariable failed -ErrorAction SilentlyContinue |
                Should -BeNullOrEmpty
            "$failed" | Should -BeLike "*row 2, column 'Weight'*'big' is not a number*"
        }
    }

    Context 'at random' {
        It 'can draw any one of a batch again from the seed in its name' {
            $batch = New-MkpInstance -ItemCount 30 -KnapsackCount 5 -Correlation Weak -Count 3
            $again = New-MkpInstance -ItemCount 30 -KnapsackCount 5 -Correlation Weak -Seed ($batch[2].Name -replace '.*seed')
            $again.Items | Should -Be $batch[2].Items
            $again.Items.Weight -join ' ' | Should -Not -Be ($batch[1].Items.Weight -join ' ')
        }

        It 'passes the family, sigma and range on' {
            $instance = New-MkpInstance -ItemCount 50 -KnapsackCount 1 -Family Kataoka -Sigma 0.25 -Range 20 -Seed 1
            $weights = $instance.Items | Measure-Object Weight -Sum -Maximum
            $weights.Maximum | Should -BeLessOrEqual 20
            $instance.Knapsacks[0].Capacity | Should -Be ([Math]::Floor($weights.Sum / 4))
        }

        It 'says so when the sizes allow no instance' {
            { New-MkpInstance -ItemCount 2 -KnapsackCount 50 -ErrorAction Stop } | Should -Throw '*fewer knapsacks*'
        }
    }
}
