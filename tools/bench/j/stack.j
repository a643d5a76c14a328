NB. Scalar loops with indexing and amending: a stack of pending work, and a table of counts
run =: {{
  counts =. 64 $ 0
  stack =. i. 0
  for_k. i. y do.
    slot =. 64 | k * k
    counts =. (1 + slot { counts) slot} counts
    if. 3 | k do. stack =. stack , slot else. stack =. }: stack end.
  end.
  (# stack) , >./ counts
}}
echo run 200000
