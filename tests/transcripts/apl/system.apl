v←1 ⋄ d←{⍵} ⋄ t←+/ ⋄ o←{⍺⍺ ⍵} ⋄ n←⎕NS⍬
⎕NC'v' 'd' 't' 'o' 'n' 'none' '1x'
⎕NL ¯3.3 ¯4
	2.1 3.2 3.3 4.2 9.1 0 ¯1
	 o  t

⍴⎕EM 2 2⍴11 5 19 500
⎕EM 5 500
	2 2
	 LENGTH ERROR  ERROR 500

⊢'a.b.c'⎕NS⍬
a.b.c.## (a.⎕NS⍬)
	#.a.b.c
	 #.a.b  #.a.[Namespace]

v←1 ⋄ 'v.w'⎕NS⍬
	error: DOMAIN ERROR: v is not a namespace

↑{0::⎕DMX.Message ⋄ ⍎⍵}¨'1 2÷0' '÷0' '1J1÷0' 'none' '1 2+1 2 3'
	Divide by zero
	Divide by zero
	Divide by zero
	Undefined name: none
	Mismatched left and right argument shapes

{⎕DIV←1 ⋄ (0÷0),(÷0 2),(1J2÷0),(÷/4 0),+/(⍵⍴0 1)÷⍵⍴0 0 2}600
0÷0
	0 0 0.5 0 0 50
	1
