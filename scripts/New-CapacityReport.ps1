#Requires -Version 7.6
#Requires -Modules MkpTools
<#
.SYNOPSIS
Plans which job runs on which host, for a scheduled task.

.DESCRIPTION
Writes plan.csv and report.html. The exit code is 0 when the plan is within -MaxGap of the best possible, and 2
when that is not proved; both files are written either way. On any error it is 1, and the last plan stays.

.PARAMETER JobPath
A CSV file of jobs, with a name, a weight and a profit.

.PARAMETER HostPath
A CSV file of hosts, with a name and a capacity.

.PARAMETER OutputFolder
Where the two files go. It is created if need be.

.PARAMETER MaxGap
How many percent the upper bound may lie above the plan's profit.

.PARAMETER TimeLimit
The seconds to search for.

.EXAMPLE
pwsh -File New-CapacityReport.ps1 -JobPath jobs.csv -HostPath hosts.csv -OutputFolder reports -MaxGap 0.5
#>
param(
    [Parameter(Mandatory)] [string] $JobPath,
    [Parameter(Mandatory)] [string] $HostPath,
    [string] $OutputFolder = '.',
    [ValidateRange('NonNegative')] [double] $MaxGap = 1,
    [ValidateRange('NonNegative')] [double] $TimeLimit = 60
)

$ErrorActionPreference = 'Stop'

$plan = Import-MkpInstance -LiteralPath $JobPath -KnapsackPath $HostPath | Invoke-MkpSolver -TimeLimit $TimeLimit
$violations = $plan | Test-MkpSolution -Detailed
if ($violations) { throw "The plan is not valid. $violations" }

$plan | Export-MkpReport -LiteralPath (Join-Path $OutputFolder 'report.html') -Title "Capacity plan, $(Get-Date -Format yyyy-MM-dd)" -Force

# Moved into place, so that whoever acts on the plan never reads half of one.
$planFile = Join-Path $OutputFolder 'plan.csv'
$lines = $plan.Assignments.Count ? ($plan.Assignments | ConvertTo-Csv) : '"Item","Knapsack","ItemIndex","KnapsackIndex","Weight","Profit"'
Set-Content -LiteralPath "$planFile.new" -Value $lines
Move-Item -LiteralPath "$planFile.new" -Destination $planFile -Force

'{0}: {1} jobs placed, {2} left out, profit {3}, gap {4:0.###} %.' -f $plan.Status, $plan.Assignments.Count, $plan.Unpacked.Count, $plan.Profit, $plan.Gap
if ($plan.Gap -gt $MaxGap) {
    Write-Warning "The gap is over the threshold of $MaxGap %."
    exit 2
}

exit 0
