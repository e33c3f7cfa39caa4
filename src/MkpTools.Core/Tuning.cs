namespace MkpTools;

/// <summary>
/// The caps and tuning values of the plain solver and its pattern methods. They decide how soon a proof is found, and
/// never whether it holds, so tests shrink them until small problems reach every cap. Work is in about nanoseconds,
/// and a budget is in the units of the single-knapsack solver.
/// </summary>
internal sealed record Tuning
{
    public static Tuning Default { get; } = new();

    // Pricing

    /// <summary>More sizes and bins than this make the pattern methods too slow to be of use.</summary>
    public int MostGroups { get; init; } = 4000;

    /// <summary>The largest table that prices exactly: 48 MB, filled in about 2 ms.</summary>
    public int ExactPricingCells { get; init; } = 6_000_000;

    /// <summary>Beyond that, a table that stays in the cache and leaves the rest to a walk.</summary>
    public int CoarsePricingCells { get; init; } = 300_000;

    /// <summary>For listing patterns, where the walk is long and a finer table pays.</summary>
    public int FinePricingCells { get; init; } = 2_000_000;

    /// <summary>The walk's steps per pricing, for all bins together. When they run out, the table's bound stands.</summary>
    public long PricingSteps { get; init; } = 1_000_000;

    /// <summary>The largest table of reachable sums: 48 MB.</summary>
    public long ReachWords { get; init; } = 6_000_000;

    /// <summary>With more waste than this allowed, nearly every room can be filled and that table rules out little.</summary>
    public long ReachWaste { get; init; } = 256;

    // The master LP

    /// <summary>The weights of the best prices so far against the LP's duals, tried in turn until a pattern is found.</summary>
    public IReadOnlyList<double> Smoothing { get; init; } = [0.7, 0.4, 0];

    /// <summary>The patterns that the LP carries per row: finding one again costs less than carrying it through every pivot.</summary>
    public int PatternsPerRow { get; init; } = 6;

    /// <summary>The same on entering a node, where most of the old patterns are of no use.</summary>
    public int PatternsPerRowOnBranching { get; init; } = 2;

    // The tree

    /// <summary>For the many small knapsack problems on the way. One that outruns it still gives a valid bound.</summary>
    public long KnapsackBudget { get; init; } = 100_000;

    /// <summary>For a knapsack on prices, of which a node solves three.</summary>
    public long PricedKnapsackBudget { get; init; } = 10_000;

    /// <summary>In bytes. The tree then stops growing, and the other searches go on.</summary>
    public long TreeMemory { get; init; } = 200_000_000;

    /// <summary>A selection that promises so many bits more gets a beam twice as wide.</summary>
    public double BitsPerDoubling { get; init; } = 10;

    /// <summary>One whose states are all being searched gets a beam so many times halved.</summary>
    public double ProofDoublings { get; init; } = 3;

    /// <summary>Beyond this promise, up or down, the estimate says little about which selection is easier.</summary>
    public double MostRankedBits { get; init; } = 20;

    /// <summary>With this promise a selection is likely to be packed soon, and gets most of the time.</summary>
    public double PromisingSelectionBits { get; init; } = 15;

    // The target search

    /// <summary>Items this near the line of profit against weight, as a share of the mean profit, count as tied.</summary>
    public double TieDistance { get; init; } = 1.0 / 40;

    /// <summary>While half the gap exceeds the bound divided by this, a better packing matters more than a better bound.</summary>
    public long FarDivisor { get; init; } = 1500;

    /// <summary>Each probe from the bound down goes so many times as far as the last.</summary>
    public long StrideGrowth { get; init; } = 3;

    /// <summary>The first stride is at least half the gap divided by this, so that large profits need few probes.</summary>
    public long LeastStrideDivisor { get; init; } = 1024;

    /// <summary>With this promise, a probe that fails gets a second try on a fixed selection.</summary>
    public double SecondTryBits { get; init; } = 20;

    /// <summary>The most selections drawn for that try, a few milliseconds' worth.</summary>
    public int SelectionDraws { get; init; } = 10_000;

    /// <summary>The most items in all those draws together.</summary>
    public int SelectionDrawItems { get; init; } = 2_000_000;

    /// <summary>So many draws that earn the target are enough to choose from.</summary>
    public int SelectionHits { get; init; } = 100;

    /// <summary>A draw is repaired by a swap among so many of the most doubtful items.</summary>
    public int SelectionSwapItems { get; init; } = 48;

    // The beam's patterns

    /// <summary>The largest tables, in items times capacity: about 150 MB.</summary>
    public long TableCells { get; init; } = 12_000_000;

    /// <summary>A step on larger tables is dear, so the likely patterns go first and the tables run narrower.</summary>
    public long LargeTableCells { get; init; } = 600_000;

    /// <summary>The walk's steps per state and bin. A run that gives up a walk proves nothing.</summary>
    public long VisitSteps { get; init; } = 200_000;

    /// <summary>A listed pattern costs about as much as so many table cells.</summary>
    public int CellsPerPattern { get; init; } = 40;

    /// <summary>A step on a longer list takes over a millisecond.</summary>
    public int LongestList { get; init; } = 200_000;

    /// <summary>The walk's steps for a list that has no tables to fall back on, times the root of the width.</summary>
    public long ListSteps { get; init; } = 400_000;

    /// <summary>The steps per pattern allowed where the tables are there to fall back on.</summary>
    public long ListStepsPerPattern { get; init; } = 10;

    /// <summary>Exact bin values shorten the list, and get one step for so many of the listing.</summary>
    public long ListStepsPerPricingStep { get; init; } = 20;

    /// <summary>How often the gap is narrowed in search of a partial list that is short enough.</summary>
    public int ListAttempts { get; init; } = 8;

    /// <summary>By this factor each time.</summary>
    public long ListNarrowing { get; init; } = 4;

    /// <summary>A partial list is replaced by all the patterns of the items left, once they are this few.</summary>
    public int EndgameList { get; init; } = 15_000;

    /// <summary>The walk's steps for that, spent again on each level until it succeeds.</summary>
    public long EndgameSteps { get; init; } = 200_000;

    /// <summary>The likely patterns: enough to hold an answer, and far quicker than large tables.</summary>
    public int LikelyList { get; init; } = 20_000;

    /// <summary>They are those within so many bits of their bin's best at first,</summary>
    public int LikelyFirstBits { get; init; } = 6;

    /// <summary>and within at most so many, beyond which a pattern is never drawn.</summary>
    public int LikelyLastBits { get; init; } = 40;

    /// <summary>With less promise than this, no answer is expected among them.</summary>
    public double LikelyPromise { get; init; } = 5;

    /// <summary>They are not searched if they lose more than this share of the promise, or twice as many bits per knapsack.</summary>
    public double LikelyLoss { get; init; } = 0.5;

    /// <summary>With more promise than this, a wider beam on them is a better bet than the tables,</summary>
    public double LikelyOnlyPromise { get; init; } = 20;

    /// <summary>until it has failed at this width.</summary>
    public int LikelyOnlyWidth { get; init; } = 500;

    // The beam's width

    /// <summary>Enough for most questions that have many answers.</summary>
    public int FirstWidth { get; init; } = 8;

    /// <summary>Each round is so many times as wide, so the failed ones cost a third of the last.</summary>
    public int WidthGrowth { get; init; } = 4;

    /// <summary>In bytes. It limits the width.</summary>
    public long BeamMemory { get; init; } = 150_000_000;

    /// <summary>With more promise than this, a search of all states would not end.</summary>
    public double ProofPromise { get; init; } = 8;

    /// <summary>Such a search waits until a beam of this width has failed.</summary>
    public int ProofAfterWidth { get; init; } = 32;

    /// <summary>It splits a level with more states than this, which keeps its memory small and brings it to an answer sooner,</summary>
    public int PartStates { get; init; } = 256;

    /// <summary>and one with more than this, if another thread could take a part.</summary>
    public int SharedPartStates { get; init; } = 64;

    /// <summary>Above this promise any good step will do, and the width is saved for later levels.</summary>
    public double AmplePromise { get; init; } = 15;

    /// <summary>It is halved for every so many bits more,</summary>
    public double BitsPerHalving { get; init; } = 10;

    /// <summary>at most so often.</summary>
    public double MostHalvings { get; init; } = 5;

    /// <summary>An optional item is branched on only with so many bits of odds to be packed. Otherwise giving it up changes too little.</summary>
    public double PivotOdds { get; init; } = 3;

    /// <summary>That branch counts as so many patterns of the same chance, since it fills no knapsack.</summary>
    public double GiveUpWeight { get; init; } = 4;

    /// <summary>So many children are estimated for each that is kept.</summary>
    public int Fan { get; init; } = 2;

    /// <summary>Where there is a choice of items, many steps fail the waste limit, so twice as many are listed and these on top.</summary>
    public int SpareSteps { get; init; } = 16;

    /// <summary>The root's prices serve every state, so they get up to so many rounds,</summary>
    public int RootRounds { get; init; } = 8;

    /// <summary>each of so many evaluations.</summary>
    public int RootEvaluations { get; init; } = 40;

    /// <summary>A child starts from its parent's prices, and needs few.</summary>
    public int ChildEvaluations { get; init; } = 24;

    /// <summary>For the knapsack that limits a state's waste. A harder one costs more than the state's estimate.</summary>
    public long WasteBudget { get; init; } = 1000;

    /// <summary>Where items are plentiful that limit never moves, so a level goes unchecked after so many states show that.</summary>
    public int WastePatience { get; init; } = 4;

    /// <summary>A limit that moves within that budget earns so many more checks.</summary>
    public int WasteReward { get; init; } = 8;

    // The packers

    /// <summary>About half a second, after which the other searches are the better use of the time.</summary>
    public long SurrogateBudget { get; init; } = 25_000_000;

    /// <summary>With one or two knapsacks the surrogate is all or most of the problem.</summary>
    public SingleKnapsack.SurrogateTuning Surrogate { get; init; } = new();

    /// <summary>Under a limit on the work, the surrogate gets one unit of budget for so many.</summary>
    public long WorkPerBudget { get; init; } = 100;

    /// <summary>The fill draws samples, so another attempt may succeed,</summary>
    public int FillAttempts { get; init; } = 3;

    /// <summary>but with so many items the attempts all end alike.</summary>
    public int RefillItems { get; init; } = 10_000;

    /// <summary>For the knapsacks that the LP's whole patterns leave empty.</summary>
    public long RoundingWork { get; init; } = 200_000_000;

    /// <summary>With fewer knapsacks than this filled by whole patterns, the rest is no easier than the whole.</summary>
    public double RoundedShare { get; init; } = 0.75;

    // The refill walk

    /// <summary>Beyond this capacity a step is slow, and exact fills from a few items are too rare.</summary>
    public long WalkCapacity { get; init; } = 1 << 17;

    /// <summary>The items that a fill is chosen from: two knapsacks' worth and the pool of a walk that is nearly done.</summary>
    public int HandItems { get; init; } = 18;

    /// <summary>The fills compared per knapsack. Those with the heaviest items come first, and are mostly the best.</summary>
    public int HandFills { get; init; } = 10;

    /// <summary>A fill with one item more is worse by so many steps of waiting, which is nearly always decisive.</summary>
    public long ItemSteps { get; init; } = 10_000;

    /// <summary>Using up all the slack is worse by so many.</summary>
    public long SlackSteps { get; init; } = 1000;

    /// <summary>The walk before any other search starts. Most that succeed do so within it.</summary>
    public long FirstWalkWork { get; init; } = 2_000_000;

    /// <summary>Under a limit on the work, that walk gets one part in so many.</summary>
    public long WorkPerWalk { get; init; } = 20;

    // The dive on a grid

    /// <summary>With fewer knapsacks the exact LP is quick enough, and stronger.</summary>
    public int DiveKnapsacks { get; init; } = 150;

    /// <summary>With so few sizes it is quick at any number of knapsacks, and does not wait for the dive.</summary>
    public int FewSizes { get; init; } = 200;

    /// <summary>The dive and the annealing are for knapsacks that hold up to so many items of the mean weight. Larger ones are easy to fill.</summary>
    public double FewItems { get; init; } = 8;

    /// <summary>The grid covers this share of the knapsacks, and those up to half as large again.</summary>
    public double GridCoverage { get; init; } = 0.9;

    /// <summary>The LP has a column per pair of nodes, and then takes some 15 ms. Twice as many lower the bound by less than 0.001 %.</summary>
    public int GridNodes { get; init; } = 64;

    /// <summary>For the first guess, and for the last rounds.</summary>
    public int FewestGridNodes { get; init; } = 32;

    /// <summary>With fewer, a node has too few items near it to choose from.</summary>
    public int KnapsacksPerNode { get; init; } = 4;

    /// <summary>For the knapsacks beyond the grid, taken as one: some 30 ms.</summary>
    public long LargeKnapsackBudget { get; init; } = 2_000_000;

    /// <summary>The share of the knapsacks left that a round tries to fill,</summary>
    public double DiveShare { get; init; } = 0.25;

    /// <summary>and of those that hold one item.</summary>
    public double DiveSingleShare { get; init; } = 0.6;

    /// <summary>The choices of real items tried for one fill.</summary>
    public int DiveTries { get; init; } = 200;

    /// <summary>The loss that a fill may have at first, as a share of a knapsack's mean profit.</summary>
    public double FirstLoss { get; init; } = 5e-5;

    /// <summary>It doubles whenever a round makes less than this share of its fills,</summary>
    public double LeastMadeShare { get; init; } = 0.5;

    /// <summary>and beyond this the dive ends.</summary>
    public double LastLoss { get; init; } = 0.01;

    /// <summary>It also ends with so many knapsacks left, which a narrow beam handles.</summary>
    public int DiveRest { get; init; } = 24;

    /// <summary>The work for those. The annealing mends what is left.</summary>
    public long DiveRestWork { get; init; } = 20_000_000;

    /// <summary>They choose from items that weigh so many times their capacity.</summary>
    public double DiveRestChoice { get; init; } = 1.5;

    // The annealing

    /// <summary>With fewer knapsacks there are too few partners, and the beam is quick.</summary>
    public int AnnealedKnapsacks { get; init; } = 10;

    /// <summary>The steps per knapsack of the first cycle.</summary>
    public double FirstSweeps { get; init; } = 1000;

    /// <summary>Each cycle is so many times as long, so little is lost when the time limit cuts one short.</summary>
    public double SweepGrowth { get; init; } = 1.4;

    /// <summary>As a share of the gap per knapsack.</summary>
    public double FirstTemperature { get; init; } = 0.25;

    /// <summary>The last temperature of a cycle, as a share of the first. Below that nothing moves.</summary>
    public double Cooling { get; init; } = 0.3;

    /// <summary>After a cycle that fails, the gap is taken to be up to so many times larger or smaller.</summary>
    public double HeatRange { get; init; } = 4;

    /// <summary>A room as large as the gap per knapsack costs this share of it on top.</summary>
    public double RoomCost { get; init; } = 0.6;

    /// <summary>An unpacked item that falls short of its price by so many times the gap per knapsack is left out.</summary>
    public double CoreLosses { get; init; } = 10;

    /// <summary>The steps between two offers, per item, which keeps their cost small.</summary>
    public long StepsPerOfferedItem { get; init; } = 10;

    /// <summary>After so many cycles without a gain, it gives way to the others.</summary>
    public int StaleCycles { get; init; } = 4;

    // The opening

    /// <summary>Up to so many items and knapsacks, the first stages can take less time than starting a thread.</summary>
    public int OpeningItems { get; init; } = 2000;

    /// <summary>The total capacity up to which their subset sums take milliseconds at most,</summary>
    public long OpeningCapacity { get; init; } = 1 << 22;

    /// <summary>and the same for items times the largest capacity.</summary>
    public long OpeningCells { get; init; } = 1 << 28;

    /// <summary>For the surrogate, in about two milliseconds. One that needs more is solved again on the search's thread.</summary>
    public long OpeningBudget { get; init; } = 100_000;

    // The local search

    /// <summary>For each of the two knapsack problems of a small move.</summary>
    public long PairBudget { get; init; } = 30_000;

    /// <summary>The unpacked items that a small move may bring in.</summary>
    public int PairCandidates { get; init; } = 16;

    /// <summary>Those of a large move, and one more per knapsack.</summary>
    public int GroupCandidates { get; init; } = 20;

    /// <summary>The knapsacks of a large move: up to what a narrow beam handles in its work.</summary>
    public IReadOnlyList<int> GroupSizes { get; init; } = [3, 4, 6, 8, 12, 16, 24];

    /// <summary>The work of a large move.</summary>
    public long GroupWork { get; init; } = 10_000_000;

    /// <summary>The work between two looks at the incumbent.</summary>
    public long RoundWork { get; init; } = 2_000_000;

    /// <summary>A move releases at most so many items of a knapsack, which are plenty for an exact fill.</summary>
    public int ReleasedItems { get; init; } = 60;

    /// <summary>Every other knapsack of a move is the roomiest of up to so many.</summary>
    public int RoomRivals { get; init; } = 8;

    /// <summary>Every so many rounds go to the kind of move that has earned less, in case that has changed.</summary>
    public int TrialPeriod { get; init; } = 4;

    /// <summary>The share of a kind's past earnings that is remembered per round.</summary>
    public double YieldMemory { get; init; } = 0.7;

    /// <summary>After so many rounds without a gain, the search gives way to the others.</summary>
    public int StaleRounds { get; init; } = 8;

    // Large numbers

    /// <summary>For the searches that take over where tables over the capacity are too large.</summary>
    public Solving.Plain.Fills.FillTuning Fills { get; init; } = new();

    // The division of time

    /// <summary>Easy problems end within this, on one thread and without the native engine.</summary>
    public long PreludeWork { get; init; } = 40_000_000;

    /// <summary>Further threads would only find the same moves.</summary>
    public int MostLocalSearches { get; init; } = 8;

    /// <summary>Where many items are about equally good, branching on them gains little and the beam should choose them.</summary>
    public Share SelectionsShare { get; init; } = new(4, 1);

    /// <summary>Each thread's part in the search of all states, for the best open selection or among ties for the next target.</summary>
    public Share ProverShare { get; init; } = new(12, 12);

    /// <summary>They keep this part of it while the tree still adds selections, when a better packing matters more.</summary>
    public double EarlyProverPart { get; init; } = 0.15;

    /// <summary>Each has tables of its own, so more would take too much memory.</summary>
    public int MostProvers { get; init; } = 8;

    /// <summary>The tree, once so many open selections earn more than any that it can still find,</summary>
    public int LeadSelections { get; init; } = 3;

    /// <summary>keeps this part of its share.</summary>
    public double LeadingTreePart { get; init; } = 0.2;

    /// <summary>The share of a selection that would end the search.</summary>
    public double PromisingShare { get; init; } = 20;

    /// <summary>The refill walk, while the surrogate's items are neither packed nor ruled out.</summary>
    public double WalkShare { get; init; } = 8;

    /// <summary>A walk that takes more steps than this seldom succeeds,</summary>
    public long WalkPatience { get; init; } = 30_000;

    /// <summary>and goes on with this share.</summary>
    public double LongWalkShare { get; init; } = 0.5;

    /// <summary>The dive ends within seconds, and the other searches gain little before it has.</summary>
    public double GridShare { get; init; } = 100;

    /// <summary>The tree feeds the selections, so they get the same.</summary>
    public Share TreeShare { get; init; } = new(4, 1);

    /// <summary>The target search, which is seldom first unless there are ties.</summary>
    public Share TargetShare { get; init; } = new(1, 6);

    /// <summary>The local search, while it gains.</summary>
    public double LocalSearchShare { get; init; } = 2;

    /// <summary>The same for the annealing,</summary>
    public double AnnealingShare { get; init; } = 2;

    /// <summary>and after a dive, when it is the best that there is.</summary>
    public double LargeAnnealingShare { get; init; } = 20;

    /// <summary>Either of them, once it is stale.</summary>
    public double StaleShare { get; init; } = 0.2;

    /// <summary>A search's claim on the time, which depends on whether very many selections earn about the same.</summary>
    internal readonly record struct Share(double Usually, double AmongTies)
    {
        public double For(bool hasManyTies) => hasManyTies ? AmongTies : Usually;
    }
}
