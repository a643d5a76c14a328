NB. Tacit verbs at a rank, on 200,000 rows of 6
m =: 97 | *: 13 + i. 200000 6
mean =: +/ % #
echo 99991 | +/ <. mean"1 m
echo 99991 | +/ (>./ - <./)"1 m
echo 99991 | +/ {."1 /:~"1 m
echo 99991 | +/ , +/\"1 m
echo 99991 | +/ +/"1 ] 10 10 10 10 10 10 #: i. 500000
