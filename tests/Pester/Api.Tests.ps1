BeforeAll {
    . $PSScriptRoot/Setup.ps1

    function Get-TypeName([type] $Type) {
        $plain = [Nullable]::GetUnderlyingType($Type) ?? $Type
        $name = "$plain" -replace 'System\.(\w+\.)*' -replace '`1'
        $plain -eq $Type ? $name : "${name}?"
    }

    # One fact a line, so that a lost line is a break and a new line is not.
    function Get-ParameterFact([Management.Automation.CmdletInfo] $Command) {
        $defaults = [Activator]::CreateInstance($Command.ImplementingType)
        foreach ($parameter in $Command.Parameters.Values.Where({ $_.Name -notin [Management.Automation.Cmdlet]::CommonParameters })) {
            $prefix = "$Command -$($parameter.Name)"
            "$prefix is $(Get-TypeName $parameter.ParameterType)"
            if (-not $parameter.SwitchParameter -and ($default = $defaults.($parameter.Name))) { "$prefix defaults to $default" }
            $parameter.Aliases.ForEach({ "$prefix has the alias $_" })
            $choices = $parameter.ParameterType.IsEnum ? $parameter.ParameterType.GetEnumNames() : $parameter.Attributes.ValidValues
            @($choices).Where({ $_ }).ForEach({ "$prefix takes $_" })
            foreach ($set in $parameter.ParameterSets.GetEnumerator()) {
                $use = "$prefix in $($set.Key -replace '__AllParameterSets', 'all sets')"
                "$use is $($set.Value.IsMandatory ? 'mandatory' : 'optional')"
                if ($set.Value.Position -ge 0) { "$use has position $($set.Value.Position)" }
                if ($set.Value.ValueFromPipeline) { "$use binds by value" }
                if ($set.Value.ValueFromPipelineByPropertyName) { "$use binds by property name" }
            }
        }
    }

    function Get-PropertyFact([type] $Type) {
        if ($Type.Namespace -notlike 'MkpTools*') { return }
        foreach ($property in $Type.GetProperties()) {
            "$Type has $($property.Name): $(Get-TypeName $property.PropertyType)"
            @($property.PropertyType; $property.PropertyType.GenericTypeArguments).ForEach({ Get-PropertyFact $_ })
        }
    }
}

Describe 'The cmdlets'' parameters and output properties' {
    It 'are as recorded in api/' {
        $facts = foreach ($command in Get-Command -Module MkpTools) {
            Get-ParameterFact $command
            $command.OutputType.Type.ForEach({ "$command gives $_"; Get-PropertyFact $_ })
        }
        $present = [Collections.Generic.SortedSet[string]]::new([string[]] $facts, [StringComparer]::Ordinal)
        $record = Join-Path $RepositoryRoot 'api/Cmdlets.txt'
        if ($env:MKP_RECORD_API) { [IO.File]::WriteAllText($record, ($present -join "`n") + "`n") }

        $recorded = [IO.File]::ReadAllLines($record)
        $recorded.Where({ -not $present.Contains($_) }) -join "`n" | Should -BeNullOrEmpty -Because 'scripts depend on everything recorded'
        $present.ExceptWith($recorded)
        $present -join "`n" | Should -BeNullOrEmpty -Because "'./build.ps1 Api' records additions"
    }
}
