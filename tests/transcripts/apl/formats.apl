j←⎕JSON'{"b": [1, -2.5e1, "x\u00e9\ud83d\ude00", [], {}], "a b": null, "1": true}'
j
j.⎕NL ¯2
⎕JSON j
	#.[JSON object]
	 b  ⍙1  ⍙a⍙32⍙b
	{"b":[1,-25,"xé😀",[],{}],"1":true,"a b":null}

1(⎕JSON⍠'Compact' 0⍠'Charset' 'ASCII')⎕JSON'{"k":["é\n",0.1]}'
	{
	  "k": [
	    "\u00E9\n",
	    0.1
	  ]
	}

⊢m←(⎕JSON⍠'M')'{"k":[7,"s"]}'
(⎕JSON⍠'M')m
	0        1
	1  k     2
	2     7  3
	2     s  4
	{"k":[7,"s"]}

⎕JSON(⎕JSON⍠'Dialect' 'JSON5')'{k: [0x10, .5, ''s'',], /* note */}'
(⎕JSON⍠'HighRank' 'Split')2 2⍴⍳4
⎕NULL≡⊃(⎕JSON⍠'Null' ⎕NULL)'[null]'
	{"k":[16,0.5,"s"]}
	[[1,2],[3,4]]
	1

{11::0 ⋄ 1⊣⎕JSON ⍵}¨'[1,]' '01' '1.' '{a:1}' '"a' '[1] 2' '1e999' '"\ud83d"' ' -0 '
	0 0 0 0 0 0 0 0 1

⎕JSON'[1,' '2 3]'
	["[1,","2 3]"]

0 ⎕JSON↑'[1,' '2 3]'
	error: DOMAIN ERROR: the JSON should have a comma or ] at line 2, column 3

n←⎕NS⍬ ⋄ n.self←n ⋄ ⎕JSON n
	error: DOMAIN ERROR: JSON cannot hold a namespace that is inside itself

⎕JSON↓⎕CSV('a, " b,""c"" " ,1' ',x,-2e1')'N' 4
	[["a"," b,\"c\" ",1],["","x",-20]]

⎕JSON(⎕CSV⍠('Separator' ';')('Decimal' ',')('Invert' 2))('n;skip;v' 'a;;1,5' 'b;;')'N'(1 0 5)1
	[[["a","b"],[1.5,0]],["n","v"]]

↑((2 2⍴'say "a"' 0.25 '' ¯3)('x' 'y'))⎕CSV'' 'N'
	x,y
	"say ""a""",0.25
	,-3

⎕JSON↓(⎕CSV⍠'Widths'(2 3))('ab 12' 'c   3')'N'(1 2)
	[["ab",12],["c",3]]

⎕CSV⊂'a,b' 'c'
	error: DOMAIN ERROR: record 2 should have 2 fields, and has 1; ⍠'Ragged' 1 allows that

⍴⎕CSV⊂'a,b' '  ' 'c,d' ' '
	2 2

⎕CSV'"a' 'S'
	error: DOMAIN ERROR: record 1 has a quote that is never closed

'3A1,<|>,M<(>N<)>Q< >CF11.2,X1,BI2,T22,G<Z9:99>'⎕FMT(2 3⍴'abcdef')(¯1234.5 7)(0 3)(905 1230)
	abc| (1,234.50)       9:05
	def|      7.00   3   12:30

'E10.3,<|>,K2LI4,<|>,I1,O<nil>S<.,>F4.1'⎕FMT 0.001234 0.07 10(0 0.25)
	  1.23E¯3 |7   |* nil
	          |    |  0,3

{7::⎕DMX.EM ⋄ 'A1'⎕FMT ⍵}1
	FORMAT ERROR
