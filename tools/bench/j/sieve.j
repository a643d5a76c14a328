NB. Bit arrays amended in a loop: the primes below five million
sieve =: {{
  marks =. 0 0 , (y - 2) $ 1
  for_p. i. >. %: y do.
    if. p { marks do. marks =. 0 ((p * p) + p * i. >. (y - p * p) % p)} marks end.
  end.
  I. marks
}}
primes =: sieve 5000000
echo (# primes) , >./ 2 -~/\ primes
