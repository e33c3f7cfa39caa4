\ 0-1 multiple knapsack model of "sample"
\ x_J_I is 1 when the item with ItemIndex J goes into the knapsack with KnapsackIndex I.
\ The capacity rows are multiplied by 1e1, to be whole numbers.
\ The cut is multiplied by 1e2, to be whole numbers.
\ Item 0 is "a b"
\ Item 1 is "gr??e"
\ Item 2 is "c"
Maximize
 profit: 4 x_0_0 + 4 x_0_1 + 0.25 x_1_0 + 0.25 x_1_1
 + 6 x_2_0 + 6 x_2_1
Subject To
 capacity_0: 15 x_0_0 + 20 x_1_0 + 30 x_2_0 <= 30
 capacity_1: 15 x_0_1 + 20 x_1_1 + 30 x_2_1 <= 25
 once_0: x_0_0 + x_0_1 <= 1
 once_1: x_1_0 + x_1_1 <= 1
 once_2: x_2_0 + x_2_1 <= 1
 cut: 400 x_0_0 + 400 x_0_1 + 25 x_1_0 + 25 x_1_1
 + 600 x_2_0 + 600 x_2_1 <= 1000
Binary
 x_0_0 x_0_1 x_1_0 x_1_1
 x_2_0 x_2_1
End
