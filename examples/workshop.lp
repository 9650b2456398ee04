\ How many chairs and tables bring the most profit from the wood and hours at hand?
Maximize
 PROFIT: 4.5 CHAIRS + 8 TABLES
Subject To
 WOOD: 0.3 CHAIRS + 1.1 TABLES <= 10
 HOURS: 2 CHAIRS + 3 TABLES <= 40
Bounds
 CHAIRS <= 15
End
