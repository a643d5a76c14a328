NB. What J has that is easily said in J. A name made with =: is for programs, and one made with =. is
NB. for the manifest. Any other name is a primitive of the vocabulary, with _ for each - in it.

each =: &.>
every =: &>
echo =: {{ i. 0 0 [ print y }}
LF =: 10 { a.
TAB =: 9 { a.
CR =: 13 { a.

alphabet =. character i. 256
ace =. < i. 0

steps =. {{ (* y) * (i. 1 + +: | y) - | y }}"0
last_index =. {{ (1 + # x) | (# x) - 1 + (|. x) i. y }}
raze_in =. {{ (; y)&e.@> y }}

NB. A path has a box for each level. The last is opened only if it selects a scalar.
fetch =. {{
  if. -. is_boxed x do. x =. < x end.
  for_step. x do.
    y =. step { y
    'each step of a path but the last must select one box' assert (0 = # $ y) +. step_index = <: # x
    if. 0 = # $ y do. y =. > y end.
  end.
  y
}}"1 _
paths =. {{ '' paths_below y }}
paths_below =. {{
  if. is_boxed y do. (x&,@< each ($ y) <@#:"1 0 i. $ y) paths_below each y else. x end.
}}
is_boxed =. {{ (0 < # , y) *. a: -: {. 0 $ , y }}

NB. A permutation's index has a digit for each place: how many later items are less.
anagram_index =. {{
  y =. ((# y) >. 1 + >./ _1 , y) complete y
  'this is not a permutation' assert (/:~ y) -: i. # y
  (|. 1 + i. # y) #. +/@({. > }.)\. y
}}"1
complete =. {{ ((i. x) -. y) , y =. (, y) { i. x }}
anagram =. {{
  count =. # y
  'no permutation has this index' assert (x >: - ! count) *. (x < ! count) *. x = <. x
  order =. i. 0 [ unused =. i. count
  for_digit. (|. 1 + i. count) #: x do.
    order =. order , digit { unused
    unused =. unused -. digit { unused
  end.
  order { y
}}"0 _

ask_primes =. {{
  if. x = _1 do. primes_below >. y
  elseif. x = 0 do. -. is_prime y
  elseif. x = 1 do. is_prime y
  elseif. x = 2 do. __ q: y
  elseif. x = 3 do. q: y
  elseif. x = 4 do. next_prime"0 y
  elseif. x = _4 do. p: <: primes_below >. y
  else. 'the left argument of p: must be _4, _1, or from 0 to 4' assert 0 end.
}}
next_prime =. >:^:(-.@is_prime)^:_@>:@<.

NB. The powers of the first x primes in y, or of those that divide it if x is negative.
exponents =. {{
  factors =. q: y
  if. x < 0 do. (x >. - # ~. factors) {."1 (~. ,: #/.~) factors return. end.
  if. x = _ do. x =. (* # factors) * 1 + primes_below {: factors end.
  +/ factors =/ p: i. x
}}"0
