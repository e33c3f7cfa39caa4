\ 0-1 multiple knapsack model of "sample"
\ x_J_I is 1 when the item with ItemIndex J goes into the knapsack with KnapsackIndex I.
\ Each row is scaled on its own, to small numbers that allow the same plans.
\ Item 0 is "a b"
\ Item 1 is "gr??e"
\ Item 2 is "c"
Maximize
 profit: 4 x_0_0 + 4 x_0_1 + 0.25 x_1_0 + 0.25 x_1_1
 + 6 x_2_0 + 6 x_2_1
Subject To
 capacity_0: 3 x_0_0 + 4 x_1_0 + 6 x_2_0 <= 6
 capacity_1: 3 x_0_1 + 4 x_1_1 + 6 x_2_1 <= 5
 once_0: x_0_0 + x_0_1 <= 1
 once_1: x_1_0 + x_1_1 <= 1
 once_2: x_2_0 + x_2_1 <= 1
 cut: 16 x_0_0 + 16 x_0_1 + x_1_0 + x_1_1
 + 24 x_2_0 + 24 x_2_1 <= 40
Binary
 x_0_0 x_0_1 x_1_0 x_1_1
 x_2_0 x_2_1
End
