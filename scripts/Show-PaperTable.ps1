#Requires -Version 7.6
#Requires -Modules MkpTools
<#
.SYNOPSIS
Reproduces the tables of P. Detti, "A new upper bound for the multiple knapsack problem".

.DESCRIPTION
Prints the mean bounds of each benchmark set, then those of Set 6, which is drawn with the generator. It ends by
saying where the results differ from the paper's.

.PARAMETER BenchmarkPath
The folder that holds the folders SMALL and FK_1 to FK_4. If it also holds the paper's means, as published.csv and
published-set6.csv, they are shown beside ours and compared. Without this parameter only Set 6 is run.

.PARAMETER Set
The sets to run.

.PARAMETER Count
The instances to draw for each group of Set 6.

.PARAMETER MaxItemCount
Leaves out the groups of Set 6 with more items.

.EXAMPLE
./Show-PaperTable.ps1 -BenchmarkPath ./benchmarks -MaxItemCount 2500
#>
param(
    [string] $BenchmarkPath,
    [ValidateSet('SMALL', 'FK_1', 'FK_2', 'FK_3', 'FK_4', 'Set6')]
    [string[]] $Set = ($BenchmarkPath ? ('SMALL', 'FK_1', 'FK_2', 'FK_3', 'FK_4', 'Set6') : 'Set6'),
    [ValidateRange(2, 1000)] [int] $Count = 20,
    [ValidateRange(150, 45000)] [int] $MaxItemCount = 45000
)

$ErrorActionPreference = 'Stop'
$bounds = 'Sequential', 'Surrogate', 'Linear'
$cores = [Environment]::ProcessorCount
$set6KnapsacksByItems = @{ 150 = 80; 300 = 160; 600 = 350; 1200 = 700; 2500 = 1400; 5000 = 2800; 10000 = 5600; 20000 = 13000; 45000 = 30000 }

# The paper's rows, by the values of the given columns.
function Import-Published([string] $FileName, [string[]] $Key) {
    $rows = @{}
    if ($BenchmarkPath -and (Test-Path -LiteralPath "$BenchmarkPath/$FileName")) {
        foreach ($row in Import-Csv -LiteralPath "$BenchmarkPath/$FileName") { $rows[$Key.ForEach({ $row.$_ }) -join ' '] = $row }
    }

    $rows
}

function Show-Table([string] $Title, [object[]] $Group, [string[]] $Label) {
    $hasPaper = [bool] $Group.Where({ $_.Paper })
    $rows = foreach ($entry in $Group) {
        $row = [ordered]@{ m = $entry.Ours.KnapsackCount; n = $entry.Ours.ItemCount }
        foreach ($name in $Label) { $row[$name] = $entry.$name }
        foreach ($bound in $bounds) {
            $row[$bound] = $entry.Ours.$bound
            if ($hasPaper) { $row["Paper$($bound.Substring(0, 3))"] = $entry.Paper.$bound ? [double] $entry.Paper.$bound : $null }
        }

        [pscustomobject] $row
    }

    "== $Title =="
    ($rows | Format-Table -Property * -AutoSize | Out-String -Width 160).TrimEnd(), ''
}

function Get-Difference([hashtable] $Entry, [string] $Bound) {
    '  {0}, {1}: ours {2:F2}, the paper''s {3} ({4:F3} %)' -f $Entry.Key, $Bound, $Entry.Ours.$Bound, $Entry.Paper.$Bound,
        (100 * ($Entry.Ours.$Bound / $Entry.Paper.$Bound - 1))
}

$published = Import-Published 'published.csv' 'Set', 'KnapsackCount', 'ItemCount', 'Correlation'
$fileGroups = @()
foreach ($name in $Set -ne 'Set6') {
    if (-not $BenchmarkPath) { throw "The set $name needs -BenchmarkPath." }
    $groups = Get-ChildItem -LiteralPath "$BenchmarkPath/$name" -File | Compare-MkpBound -ThrottleLimit $cores | Measure-MkpBound | ForEach-Object {
        $key = "$name $($_.KnapsackCount) $($_.ItemCount) $($_.Correlation)"
        @{ Key = $key; Correlation = $_.Correlation; Ours = $_; Paper = $published[$key] }
    }
    Show-Table $name $groups 'Correlation'
    $fileGroups += $groups
}

$drawnGroups = @()
if ('Set6' -in $Set) {
    $published = Import-Published 'published-set6.csv' 'KnapsackCount', 'ItemCount', 'Range', 'Correlation'
    $seed = 1
    foreach ($items in $set6KnapsacksByItems.Keys -le $MaxItemCount | Sort-Object) {
        foreach ($range in 100, 1000, 10000) {
            foreach ($correlation in 'Uncorrelated', 'Weak', 'Strong') {
                $knapsacks = $set6KnapsacksByItems[$items]
                $rows = New-MkpInstance -ItemCount $items -KnapsackCount $knapsacks -Range $range -Correlation $correlation -Seed $seed -Count $Count |
                    Compare-MkpBound -ThrottleLimit $cores
                $seed += $Count
                $key = "$knapsacks $items $range $correlation"
                $drawnGroups += @{ Key = "Set6 $key"; Range = $range; Correlation = $correlation; Rows = $rows; Ours = $rows | Measure-MkpBound -GroupBy @(); Paper = $published[$key] }
            }
        }
    }

    Show-Table 'Set 6, drawn afresh' $drawnGroups 'Range', 'Correlation'
}

'== Where ours differ =='
foreach ($bound in $bounds) {
    if ($compared = $fileGroups.Where({ $_.Paper.$bound })) {
        # The paper prints a varying number of digits, and its seventh is not reliable.
        $different = $compared.Where({
                $printed = [decimal] $_.Paper.$bound
                [Math]::Abs($_.Ours.$bound - $printed) -gt [Math]::Max([Math]::Pow(10, -$printed.Scale), 3e-6 * $printed)
            })
        "${bound}: $($compared.Count - $different.Count) of $($compared.Count) groups of files equal the paper's printed mean."
        $different.ForEach({ Get-Difference $_ $bound })
    }

    if ($compared = $drawnGroups.Where({ $_.Paper.$bound })) {
        # Both means are samples: ours of $Count instances, and the paper's of 20.
        $different = $compared.Where({
                $spread = ($_.Rows | Measure-Object $bound -StandardDeviation).StandardDeviation
                [Math]::Abs($_.Ours.$bound - $_.Paper.$bound) -gt 3 * $spread * [Math]::Sqrt(1 / $Count + 1 / 20)
            })
        "${bound}: $($compared.Count - $different.Count) of $($compared.Count) groups of Set 6 lie within three standard errors of the paper's mean."
        $different.ForEach({ Get-Difference $_ $bound })
    }
}

if (-not ($fileGroups + $drawnGroups).Where({ $_.Paper })) { "The paper's means were not at hand, so nothing was compared. See -BenchmarkPath." }
if ($fileGroups) { 'The paper leaves open how reference items and sequences are chosen, so a few sequential means may differ slightly.' }
if ($drawnGroups) {
    "The paper's own Set 6 files are not used: ours have other random numbers, so they agree only within sampling error."
    "Uncorrelated profits are drawn from 1 up, as in the paper's public files, although its text says from 10."
}

"Times are not compared: the paper's are of C code on another machine, and its linear bound is solved with Gurobi."
