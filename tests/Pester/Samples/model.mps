* 0-1 multiple knapsack model of "sample"
* x_J_I is 1 when the item with ItemIndex J goes into the knapsack with KnapsackIndex I.
* Each row is scaled on its own, to small numbers that allow the same plans.
* Item 0 is "a b"
* Item 1 is "gr??e"
* Item 2 is "c"
NAME mkp FREE
OBJSENSE
    MAX
ROWS
 N  profit
 L  capacity_0
 L  capacity_1
 L  once_0
 L  once_1
 L  once_2
 L  cut
COLUMNS
    MARKER 'MARKER' 'INTORG'
    x_0_0 profit 4
    x_0_0 capacity_0 3
    x_0_0 once_0 1
    x_0_0 cut 16
    x_0_1 profit 4
    x_0_1 capacity_1 3
    x_0_1 once_0 1
    x_0_1 cut 16
    x_1_0 profit 0.25
    x_1_0 capacity_0 4
    x_1_0 once_1 1
    x_1_0 cut 1
    x_1_1 profit 0.25
    x_1_1 capacity_1 4
    x_1_1 once_1 1
    x_1_1 cut 1
    x_2_0 profit 6
    x_2_0 capacity_0 6
    x_2_0 once_2 1
    x_2_0 cut 24
    x_2_1 profit 6
    x_2_1 capacity_1 6
    x_2_1 once_2 1
    x_2_1 cut 24
    MARKER 'MARKER' 'INTEND'
RHS
    RHS capacity_0 6
    RHS capacity_1 5
    RHS once_0 1
    RHS once_1 1
    RHS once_2 1
    RHS cut 40
BOUNDS
 UP BOUND x_0_0 1
 UP BOUND x_0_1 1
 UP BOUND x_1_0 1
 UP BOUND x_1_1 1
 UP BOUND x_2_0 1
 UP BOUND x_2_1 1
ENDATA
