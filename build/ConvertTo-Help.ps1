# Compiles docs/cmdlets and docs/about_MkpTools.md into the files that Get-Help reads.
# Prose comes from the Markdown; syntax, types and positions come from the cmdlets, so they cannot drift.
param([string] $Module, [string] $Docs, [string] $Destination)

$ErrorActionPreference = 'Stop'

# The text under each heading of one level, by heading. A '#' inside a code block is a comment.
function Split-Section([string] $Markdown, [int] $Level) {
    $sections = [ordered]@{}
    $inCode = $false
    $title = $null
    foreach ($line in $Markdown -split '\r?\n') {
        if ($line.StartsWith('```')) { $inCode = -not $inCode }
        if (-not $inCode -and $line -match "^#{$Level} (.+)") { $sections[($title = $Matches[1])] = '' }
        elseif ($title) { $sections[$title] += "$line`n" }
    }

    $sections
}

function ConvertTo-PlainText([string] $Markdown) { $Markdown -replace '\[([^\]]+)\]\([^)]+\)', '$1' -replace '`|\*\*' }

function ConvertTo-XmlText([string] $Text) { [Security.SecurityElement]::Escape($Text) }

function ConvertTo-Paragraph([string] $Markdown) {
    $paragraphs = $Markdown.Trim() -split '\n\n|\n(?=- )' -replace '\s*\n\s*', ' '
    -join $paragraphs.ForEach({ "<maml:para>$(ConvertTo-XmlText (ConvertTo-PlainText $_))</maml:para>" })
}

function ConvertTo-Parameter([Management.Automation.ParameterMetadata] $Parameter, [string[]] $Sets, [string] $Markdown, [switch] $InSyntax) {
    $uses = $Parameter.ParameterSets.GetEnumerator().Where({ $_.Key -in $Sets -or $_.Key -eq '__AllParameterSets' }).Value
    $piped = @(if ($uses.ValueFromPipeline -contains $true) { 'ByValue' }; if ($uses.ValueFromPipelineByPropertyName -contains $true) { 'ByPropertyName' })
    $type = [Nullable]::GetUnderlyingType($Parameter.ParameterType) ?? $Parameter.ParameterType
    $choices = if ($type.IsEnum) { $type.GetEnumNames() } else { $Parameter.Attributes.ValidValues }
    $default = if ($Markdown -match 'Default: (.+?)\.\s*$') { ConvertTo-PlainText $Matches[1] } else { 'None' }
    $attributes = 'required="{0}" globbing="{1}" pipelineInput="{2}" position="{3}" aliases="{4}"' -f
        "$($uses.IsMandatory -contains $true)".ToLowerInvariant(),
        "$($Parameter.Attributes.Where({ $_ -is [SupportsWildcards] }).Count -gt 0)".ToLowerInvariant(),
        ($piped ? "True ($($piped -join ', '))" : 'False'),
        ($uses[0].Position -ge 0 ? $uses[0].Position : 'named'),
        ($Parameter.Aliases ? $Parameter.Aliases -join ', ' : 'none')

    "<command:parameter $attributes><maml:name>$($Parameter.Name)</maml:name>"
    if (-not $InSyntax) { "<maml:description>$(ConvertTo-Paragraph $Markdown)</maml:description><dev:defaultValue>$(ConvertTo-XmlText $default)</dev:defaultValue>" }
    if ($InSyntax -and $choices) {
        '<command:parameterValueGroup>'
        $choices.ForEach({ "<command:parameterValue required=`"false`">$_</command:parameterValue>" })
        '</command:parameterValueGroup>'
    }
    elseif (-not $Parameter.SwitchParameter) { "<command:parameterValue required=`"true`">$($type.Name)</command:parameterValue>" }
    "<dev:type><maml:name>$($type.Name)</maml:name></dev:type></command:parameter>"
}

function ConvertTo-Command([Management.Automation.CmdletInfo] $Command, [Collections.IDictionary] $SharedParameters) {
    $markdown = [IO.File]::ReadAllText("$Docs/cmdlets/$Command.md")
    $sections = Split-Section $markdown 2
    $ownParameters = Split-Section $sections.Parameters 3
    $shared = Split-Section $SharedParameters[$Command.Verb -eq 'Export' ? 'Parameters for writing a file' : 'Parameters for reading instances'] 3
    $names = @($ownParameters.Keys; $shared.Keys; $Command.Parameters.Keys).TrimStart('-') | Select-Object -Unique |
        Where-Object { $Command.Parameters.ContainsKey($_) -and $_ -notin [Management.Automation.Cmdlet]::CommonParameters }

    "<command:command><command:details><command:name>$Command</command:name><command:verb>$($Command.Verb)</command:verb><command:noun>$($Command.Noun)</command:noun>"
    "<maml:description>$(ConvertTo-Paragraph ($markdown -split '\n\n')[1])</maml:description></command:details>"
    "<maml:description>$(ConvertTo-Paragraph $sections.Description)</maml:description><command:syntax>"
    foreach ($set in $Command.ParameterSets) {
        "<command:syntaxItem><maml:name>$Command</maml:name>"
        $names.Where({ $_ -in $set.Parameters.Name }).ForEach({ ConvertTo-Parameter $Command.Parameters[$_] $set.Name -InSyntax })
        '</command:syntaxItem>'
    }

    '</command:syntax><command:parameters>'
    $names.ForEach({ ConvertTo-Parameter $Command.Parameters[$_] $Command.ParameterSets.Name ($ownParameters["-$_"] ?? $shared["-$_"]) })
    '</command:parameters><command:inputTypes><command:inputType><dev:type><maml:name>System.Management.Automation.PSObject</maml:name></dev:type>'
    "<maml:description>$(ConvertTo-Paragraph ($ownParameters['-InputObject'] ?? $shared['-InputObject']))</maml:description></command:inputType></command:inputTypes>"
    '<command:returnValues>'
    foreach ($output in (Split-Section $sections.Outputs 3).GetEnumerator()) {
        "<command:returnValue><dev:type><maml:name>$($output.Key)</maml:name></dev:type><maml:description>$(ConvertTo-Paragraph $output.Value)</maml:description></command:returnValue>"
    }

    '</command:returnValues><command:examples>'
    $number = 0
    foreach ($example in (Split-Section $sections.Examples 3).GetEnumerator()) {
        $null, $code, $remarks = $example.Value -split '```(?:powershell)?\n', 3
        "<command:example><maml:title>--- Example $((++$number)): $(ConvertTo-XmlText $example.Key) ---</maml:title>"
        "<dev:code>$(ConvertTo-XmlText $code.TrimEnd())</dev:code><dev:remarks>$(ConvertTo-Paragraph $remarks)<maml:para/><maml:para/></dev:remarks></command:example>"
    }

    '</command:examples><command:relatedLinks><maml:navigationLink><maml:linkText>about_MkpTools</maml:linkText><maml:uri/></maml:navigationLink></command:relatedLinks></command:command>'
}

function ConvertTo-AboutTopic([string] $Markdown) {
    'TOPIC', '    about_MkpTools'
    $inCode = $false
    foreach ($line in $Markdown -split '\r?\n' | Select-Object -Skip 1) {
        if ($line.StartsWith('```')) { $inCode = -not $inCode }
        elseif ($inCode) { "        $line" }
        elseif ($line -match '^## (.+)') { $Matches[1].ToUpperInvariant() }
        else { "    $(ConvertTo-PlainText $line)".TrimEnd() }
    }
}

$shared = Split-Section ([IO.File]::ReadAllText("$Docs/cmdlets/README.md")) 2
$commands = (Import-Module $Module -PassThru).ExportedCmdlets.Values |
    Where-Object { [IO.File]::Exists("$Docs/cmdlets/$_.md") } | ForEach-Object { ConvertTo-Command $_ $shared }
$schemas = 'http://schemas.microsoft.com/maml'
$help = [xml] "<helpItems schema=`"maml`" xmlns=`"http://msh`" xmlns:maml=`"$schemas/2004/10`" xmlns:command=`"$schemas/dev/command/2004/10`" xmlns:dev=`"$schemas/dev/2004/10`">$(-join $commands)</helpItems>"

$null = [IO.Directory]::CreateDirectory($Destination)
$help.Save("$Destination/MkpTools.Cmdlets.dll-Help.xml")
# Get-Help takes the fifth line for the synopsis, so a heading is followed by its text at once.
$about = (ConvertTo-AboutTopic ([IO.File]::ReadAllText("$Docs/about_MkpTools.md"))) -join "`n" -creplace '(?m)^([A-Z].*\n)\n', '$1'
[IO.File]::WriteAllText("$Destination/about_MkpTools.help.txt", $about)
