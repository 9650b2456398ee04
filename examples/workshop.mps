* How many chairs and tables bring the most profit from the wood and hours at hand?
NAME          WORKSHOP
OBJSENSE
    MAX
ROWS
 N  PROFIT
 L  WOOD
 L  HOURS
COLUMNS
    CHAIRS    PROFIT             4.5   WOOD               0.3
    CHAIRS    HOURS                2
    TABLES    PROFIT               8   WOOD               1.1
    TABLES    HOURS                3
RHS
    RHS       WOOD                10   HOURS               40
BOUNDS
 UP BND       CHAIRS              15
ENDATA
