NB. Short lists in a loop: the edit distances between 150 words
distance =: {{
  row =. i. 1 + # y
  for_c. x do.
    t =. (1 + {. row) , (1 + }. row) <. (}: row) + c ~: y
    row =. k + <./\ t - k =. i. # t
  end.
  {: row
}}
words =: <"1 'abcde' {~ 5 | 10007 | *: 7 + i. 150 12
echo 99991 | +/ , distance every/~ words
