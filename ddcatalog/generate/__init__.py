"""Block lists, the two engines, the splitting of the work, and exact counts."""
