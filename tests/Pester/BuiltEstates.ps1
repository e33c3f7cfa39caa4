# Estates for the tests of planning and failover. They go through the .NET builder, so that no reader plays a part.

function New-EstateBuilder([string[]] $Resource) {
    $builder = [MkpTools.Model.MkpInstanceBuilder]::new()
    foreach ($name in $Resource) { $null = $builder.AddResource([MkpTools.Model.MkpResource]::new($name)) }
    $builder
}

# Five VMs on four hosts in two racks. Today's placement has both replicas of web on one host.
function Get-SmallEstate {
    $builder = New-EstateBuilder Cpu, Memory
    foreach ($vm in ('web1', 2, 4, 'web', 'a'), ('web2', 2, 4, 'web', 'a'), ('db', 4, 8, '', 'b'), ('cache', 1, 8, '', 'c'), ('build', 4, 2, '', 'd')) {
        $null = $builder.AddItem([MkpTools.Model.MkpItemSpec] @{ Name = $vm[0]; Amounts = [decimal[]] $vm[1, 2]; Apart = [string[]] $vm[3]; Current = $vm[4] }, 1)
    }
    foreach ($server in ('a', 8, 16, 'rack1', 10), ('b', 8, 16, 'rack1', 15), ('c', 8, 16, 'rack2', 20), ('d', 8, 16, 'rack2', 25)) {
        $null = $builder.AddKnapsack([MkpTools.Model.MkpKnapsackSpec] @{ Name = $server[0]; Capacities = [decimal[]] $server[1, 2]; Tags = [string[]] $server[3]; Cost = $server[4] }, 1)
    }
    $builder.Build('small', $null)
}

# VMs on five resources, of which a host holds about five.
function Get-DrawnEstate([int] $HostCount, [int] $VmCount = 300) {
    $random = [Random]::new(1)
    $builder = New-EstateBuilder R1, R2, R3, R4, R5
    foreach ($vm in 1..$VmCount) {
        $amounts = [decimal[]] (1..5).ForEach({ $random.Next(20, 330) })
        $null = $builder.AddItem([MkpTools.Model.MkpItemSpec] @{ Amounts = $amounts; Profit = $random.Next(50, 150); Apart = [string[]] "service$($vm % 100)" }, 1)
    }
    $builder.AddKnapsack([MkpTools.Model.MkpKnapsackSpec] @{ Name = 'host'; Capacities = [decimal[]] (@(1000) * 5) }, $HostCount).Build('drawn', $null)
}
