NB. Searching, sorting and grouping two million numbers
v =: 100003 | *: 1000003 | 7919 * i. 2000000
keys =: 1000 | v
totals =: keys +//. v
echo (# ~. v) , (99991 | +/ totals) , (>./ #/.~ v) , (99991 | +/ 1000 {. /: v) , 99991 | +/ v e. 3 * i. 1000
