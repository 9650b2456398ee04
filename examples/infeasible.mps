* No x and y have x + y >= 3 and 2x + 2y <= 5.
NAME          CLASH
ROWS
 N  COST
 G  DEMAND
 L  SUPPLY
COLUMNS
    X         DEMAND               1   SUPPLY               2
    Y         DEMAND               1   SUPPLY               2
RHS
    RHS       DEMAND               3   SUPPLY               5
ENDATA
