# A verb keeps the names of the verbs in it, and the values of the nouns.
n =: 2
g =: f@(n&*)
f =: -
n =: 10
g 1
	_2
f =: *:
g 3
	36

# A definition reads its names when it runs, even those that a verb it calls has only just made.
start =: {{ total =: y }}
f =: {{
  start y
  total + 1
}}
f 4
	5

k =: {{ h y }}
h =: -
k 1
	_1
h =: {{ y , y }}
k 1
	1 1

# A local starts as the global, and leaves that alone.
c =: 10
f =: {{ while. y do. c =. c + 1 [ y =. y - 1 end. c }}
(f 3) , c
	13 10

# A name may hold a verb on one path and a noun on another.
f =: {{
  if. y do. p =. - else. p =. 5 end.
  p + 1
}}
(f 1) , f 0
	_1 6

# The result is that of the last sentence that ran outside a test.
{{ 7
if. y do. 8 end. }}"0 ] 0 1
	7 8
{{ for_i. y do. if. i = 2 do. continue. elseif. i = 4 do. break. end. i * 10 end. }} 1 3 2 4 5
	30
{{ 6
if. y do. return. end. 7 }} 1
	6
{{ try. y + 1 catch. 'no' end. }} 'a'
	no
{{ for_row. y do. row_index , row end. }} i. 2 2
	1 2 3

# Modifiers. One that mentions no argument runs at once, and may give a noun.
twice =: {{ u u y }}
*: twice 3
	81
upto =: {{ m + i. 1 + n - m }}
+/ 3 upto 5
	12
both =: {{ u , v }}
(+/ both #) 1 2 3
	6 3

# Valence.
2 {{ y }} 3
	error:
{{ x }} 3
	error:
f =: {{
- y
:
x - y
}}
(f 1) , 5 f 1
	_1 4

# Several names at once, and changes in place that no other name sees.
'a b' =: 'xy';1 2
b;a
	+---+--+
	|1 2|xy|
	+---+--+
old =: b
b =: 9 (0}) b
b =: b , 3
old;b
	+---+-----+
	|1 2|9 2 3|
	+---+-----+
b =: 'z' 0} b
	error:
b
	9 2 3
(t 1) , (t =. -) 2
	_1 _2
