#Requires -Version 7.6
#Requires -Modules MkpTools
<#
.SYNOPSIS
Plans which job runs on which host, for a scheduled task.

.DESCRIPTION
Writes plan.csv and report.html; with -CurrentColumn also moves.csv, and with -Failover also failover.csv. The exit
code says what came of it:

0  The plan is within -MaxGap of the best possible.
1  There was an error. The last plan stays.
2  It is not proved that the plan is within -MaxGap. All files are written.
3  There is no plan, or none was found in time. The report says why, and the last plan stays.
4  A loss cannot be survived, or that is not decided. All files are written. This code goes before 2.

The parameters that end in Column are those of Import-MkpInstance: RequiredColumn, AllowedColumn, ForbiddenColumn,
ApartColumn, TogetherColumn and CurrentColumn for the jobs' rules, TagColumn, MaxItemsColumn and CostColumn for the
hosts', and NameColumn, ProfitColumn and KnapsackNameColumn for unusual headers.

.PARAMETER JobPath
A CSV file of jobs, with a name, a weight and a profit, or with the columns that -Resource names.

.PARAMETER HostPath
A CSV file of hosts, with a name and a capacity, or with the columns that -Resource names.

.PARAMETER OutputFolder
Where the files go. It is created if need be.

.PARAMETER MaxGap
How many percent the bound may lie from the plan's value.

.PARAMETER TimeLimit
The seconds to search for. The failover test gets as long again.

.PARAMETER Resource
As for Import-MkpInstance. A scheduler can pass only text, so 'Cpu,Memory' works too, and so does
'Cpu=vCPU:Cores,Memory=MemoryGB:RAM', which gives each resource its header for jobs and for hosts.

.PARAMETER CapacityFactor
As for Import-MkpInstance, or as text: '0.8', or 'Cpu=4,Memory=0.9'.

.PARAMETER Objective
What makes one plan better than another, as for Invoke-MkpSolver.

.PARAMETER MaxMoves
The most jobs that may leave their current host.

.PARAMETER Unlimited
Supplies as many copies of each host as are needed.

.PARAMETER Failover
Tests whether each host can be lost.

.PARAMETER FailoverTag
Tests whether all hosts of a tag can be lost at once, for each of these tags, in place of single hosts. Wildcards
are allowed, so 'rack*' tests every rack.

.PARAMETER Repack
Lets the failover test move every job, and not only those of the lost host.

.EXAMPLE
pwsh -File New-CapacityReport.ps1 -JobPath jobs.csv -HostPath hosts.csv -OutputFolder reports -MaxGap 0.5

.EXAMPLE
pwsh -File New-CapacityReport.ps1 vms.csv vm-hosts.csv reports -Resource 'Cpu=vCPU:Cores,Memory=MemoryGB:RAM' -CapacityFactor 'Cpu=4' -ApartColumn Service -Objective EvenLoad -Failover
#>
param(
    [Parameter(Mandatory)] [string] $JobPath,
    [Parameter(Mandatory)] [string] $HostPath,
    [string] $OutputFolder = '.',
    [ValidateRange('NonNegative')] [double] $MaxGap = 1,
    [ValidateRange('NonNegative')] [double] $TimeLimit = 60,
    [object] $Resource,
    [object] $CapacityFactor,
    [ValidateSet('MostProfit', 'FewestKnapsacks', 'LowestCost', 'EvenLoad', 'FewestMoves')] [string] $Objective = 'MostProfit',
    [ValidateRange('NonNegative')] [int] $MaxMoves,
    [switch] $Unlimited,
    [switch] $Failover,
    [string[]] $FailoverTag,
    [switch] $Repack,
    [string] $RequiredColumn,
    [string] $AllowedColumn,
    [string] $ForbiddenColumn,
    [string] $ApartColumn,
    [string] $TogetherColumn,
    [string] $CurrentColumn,
    [string] $TagColumn,
    [string] $MaxItemsColumn,
    [string] $CostColumn,
    [string] $NameColumn,
    [string] $ProfitColumn,
    [string] $KnapsackNameColumn
)

$ErrorActionPreference = 'Stop'

# Reads 'a=x:y,b=z,c' as a = x, y; b = z; c = c. Anything but text is passed on.
function ConvertFrom-Setting([object] $Value) {
    if ($Value -isnot [string]) { return , $Value }
    if ($Value -notmatch '=') { return , $Value.Split(',').Trim() }

    $table = [ordered]@{}
    foreach ($entry in $Value.Split(',')) {
        $name, $setting = $entry.Split('=', 2).Trim()
        $table.Add($name, ($setting ?? $name).Split(':').Trim())
    }

    $table
}

# Moved into place, so that whoever acts on a file never reads half of one.
function Save-Row([string] $Name, [object[]] $Row, [string[]] $Header) {
    $file = Join-Path $OutputFolder $Name
    Set-Content -LiteralPath "$file.new" -Value ($Row.Count ? ($Row | ConvertTo-Csv) : "`"$($Header -join '","')`"")
    Move-Item -LiteralPath "$file.new" -Destination $file -Force
}

$reading = @{ LiteralPath = $JobPath; KnapsackPath = $HostPath }
foreach ($name in @($PSBoundParameters.Keys) -like '*Column') { $reading[$name] = $PSBoundParameters[$name] }
if ($null -ne $Resource) { $reading.Resource = ConvertFrom-Setting $Resource }
if ($null -ne $CapacityFactor) { $reading.CapacityFactor = "$CapacityFactor" -match '=' ? (ConvertFrom-Setting $CapacityFactor) : $CapacityFactor }

$solving = @{ TimeLimit = $TimeLimit }
foreach ($name in @($PSBoundParameters.Keys) -match '^(Objective|MaxMoves|Unlimited)$') { $solving[$name] = $PSBoundParameters[$name] }
$plan = Import-MkpInstance @reading | Invoke-MkpSolver @solving

$reporting = @{ LiteralPath = Join-Path $OutputFolder 'report.html'; Title = "Capacity plan, $(Get-Date -Format yyyy-MM-dd)"; Force = $true }
if ($null -eq $plan.Value) {
    $plan | Export-MkpReport @reporting
    "$($plan.Status): $($plan.Reason ?? 'no plan was found in time.')"
    exit 3
}

$violations = $plan | Test-MkpSolution -Detailed
if ($violations) { throw "The plan is not valid. $violations" }

$testsFailover = $Failover -or $FailoverTag -or $Repack
if ($testsFailover) {
    $testing = @{ TimeLimit = $TimeLimit; Repack = $Repack }
    if ($FailoverTag) { $testing.Tag = $FailoverTag.Split(',').Trim() }
    $reporting.Failover = $losses = @($plan | Test-MkpFailover @testing)
}

$plan | Export-MkpReport @reporting
if ($testsFailover) { Save-Row 'failover.csv' $losses Name, Lost, Status, Moves, Reason }
if ($CurrentColumn) { Save-Row 'moves.csv' $plan.Moves Item, From, To }
Save-Row 'plan.csv' $plan.Assignments Item, Knapsack, ItemIndex, KnapsackIndex, Weight, Profit

$summary = "$($plan.Assignments.Count) jobs placed", "$($plan.Unpacked.Count) left out"
$summary += switch ($Objective) {
    MostProfit { $plan.Instance.HasProfit ? 'profit {0}' -f $plan.Profit : @() }
    FewestKnapsacks { "$($plan.Value) hosts used" }
    LowestCost { 'cost {0}' -f $plan.Value }
    EvenLoad { 'highest fill {0:0.##} %' -f $plan.Value }
    FewestMoves { @() }
}
if ($CurrentColumn) { $summary += "$($plan.Moves.Count) moved" }
$gap = $plan.Gap -gt 0 -and $plan.Gap -lt 0.001 ? 'under {0}' -f 0.001d : '{0:0.###}' -f $plan.Gap
"$($plan.Status): $($summary -join ', '), gap $gap %."

$exitCode = 0
if ($plan.Gap -gt $MaxGap) {
    Write-Warning "The gap is over the threshold of $MaxGap %."
    $exitCode = 2
}

if ($testsFailover -and ($risks = $losses.Where({ $_.Status -ne 'Survives' }))) {
    Write-Warning "$($risks.Count) of $($losses.Count) losses are not shown to be survived, such as that of $($risks[0].Lost)."
    $exitCode = 4
}

exit $exitCode
