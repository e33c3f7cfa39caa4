* 0-1 multiple knapsack model of "sample"
* x_J_I is 1 when the item with ItemIndex J goes into the knapsack with KnapsackIndex I.
* The capacity rows are multiplied by 1e1, to be whole numbers.
* The cut is multiplied by 1e2, to be whole numbers.
* Item 0 is "a b"
* Item 1 is "gr??e"
* Item 2 is "c"
NAME mkp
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
    x_0_0 capacity_0 15
    x_0_0 once_0 1
    x_0_0 cut 400
    x_0_1 profit 4
    x_0_1 capacity_1 15
    x_0_1 once_0 1
    x_0_1 cut 400
    x_1_0 profit 0.25
    x_1_0 capacity_0 20
    x_1_0 once_1 1
    x_1_0 cut 25
    x_1_1 profit 0.25
    x_1_1 capacity_1 20
    x_1_1 once_1 1
    x_1_1 cut 25
    x_2_0 profit 6
    x_2_0 capacity_0 30
    x_2_0 once_2 1
    x_2_0 cut 600
    x_2_1 profit 6
    x_2_1 capacity_1 30
    x_2_1 once_2 1
    x_2_1 cut 600
    MARKER 'MARKER' 'INTEND'
RHS
    RHS capacity_0 30
    RHS capacity_1 25
    RHS once_0 1
    RHS once_1 1
    RHS once_2 1
    RHS cut 1000
BOUNDS
 UP BOUND x_0_0 1
 UP BOUND x_0_1 1
 UP BOUND x_1_0 1
 UP BOUND x_1_1 1
 UP BOUND x_2_0 1
 UP BOUND x_2_1 1
ENDATA
