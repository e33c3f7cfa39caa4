# Dot-sourced after Setup.ps1. Gives an instance that has every kind of resource, unit and rule.
function New-Estate {
    $builder = [MkpTools.Model.MkpInstanceBuilder]@{ Words = [MkpTools.Model.MkpWords]@{ Item = 'VM'; Knapsack = 'host' } }
    $cpu, $memory = [MkpTools.Model.MkpResource]::new('Cpu'), [MkpTools.Model.MkpResource]::new('Memory')
    $cpu.CapacityFactor, $memory.Unit, $memory.UnitSize = 1.5d, 'GB', 1GB
    $null = $builder.AddResource($cpu).AddResource($memory)
    $items = @{ Name = 'web1'; Amounts = 1, 2GB; Apart = 'web', 'front end'; Required = $true; Current = 'a' },
        @{ Name = 'web2'; Amounts = 1, 2GB; Apart = 'web'; Current = 'a'; Profit = 2.5d },
        @{ Name = 'app'; Amounts = 0.5, 3GB; Together = 'shop'; Allowed = 'ssd'; Current = 'b' },
        @{ Name = 'db'; Amounts = 2, 2GB; Together = 'shop'; Forbidden = 'b' }
    foreach ($item in $items) {
        $item.Amounts = [decimal[]]$item.Amounts
        foreach ($list in 'Allowed', 'Forbidden', 'Apart') { $item[$list] = [string[]]($item[$list] ?? @()) }
        $null = $builder.AddItem([MkpTools.Model.MkpItemSpec]$item, 1)
    }

    $null = $builder.AddKnapsack([MkpTools.Model.MkpKnapsackSpec]@{ Name = 'a'; Capacities = [decimal[]](3, 9GB); Tags = [string[]]'ssd'; Cost = 2.5d }, 1)
    $builder.AddKnapsack([MkpTools.Model.MkpKnapsackSpec]@{ Name = 'b'; Capacities = [decimal[]](1, 7GB); MaxItems = 1; Cost = 1 }, 2).Build('estate', [NullString]::Value)
}
