'cat' 'c.' 'a'⎕R'1' '2' '&&'⊢'cat cow ant'
	1 2w aant

(,¨'ab')⎕R(,¨'ba')⊢'abba'
	baab

'(?<unit>[a-z]+)(\d)?'⎕R'[\u<unit>\(2)\&\%\\\x{41}]'⊢'kg m2'
	[KG&%\A] [M2&%\A]

'b'⎕S'%'⊢'abc' 'xyz' 'b'
	 abc  b

'é' '⍳+'⎕S 0 1 2 3⊢'aé' 'é⍳⍳'
	 1 1 0 0  0 1 1 0  1 2 1 1

'(a)|(b)'⎕S{⍵.(Offsets,Lengths)}'⍳ab'
	 1 1 1 1  2 ¯1 2 1 ¯1 1

'\d'⎕S{2|n←⍎⍵.Match:n}'12345'
	1 3 5

'x*'⎕R'-'⊢'axb'
	-a--b-

'(?<=a)b|(.)\1'⎕S'&'⊢'ab cb dd'
	 b  dd

(0⍴⊂'')≡'x'⎕S'&'⊢'abc'
	1

⎕UCS'$'⎕R'!'⊢'a',(⎕UCS 13 10),'b',⎕UCS 10
	97 33 13 10 98 33 10

≢¨','⎕R'\n'⊢'a,bc' ''
	1 2 0

('^.'⎕R'*'⍠'Mode' 'D')'ab' 'cd'
('^.'⎕R'*'⍠'Mode' 'M')'ab' 'cd'
('b.c'⎕R'*'⍠('Mode' 'D')('DotAll' 1)('EOL' 'LF'))'ab' 'cd'
	 *b  cd
	 *b  *d
	 a*d

('o'⎕R'0'⍠'ML' ¯2)'oooo' 'xoxo'
('aa' 'a'⎕S 0 1⍠'OM' 1)'aaa'
('<.+>'⎕R''⍠'Greedy' 0)'<i>x</i>'
('.'⎕R'\'⍠'Regex' 0)'a.b'
	 o0oo  xox0
	 0 2  0 1  1 2  1 1  2 1
	x
	a\b

'\w+'⎕S'&'⊢'naïve'
('\w+'⎕S'&'⍠'UCP' 1)'naïve'
'\bv'⎕S 0⊢'naïve ivy'
	 na  ve
	 naïve
	3

'[][&~]|\Q.*\E|\<'⎕R'_'⊢'a[1]&~.*<.'
	a_1_____.

'\((?:[^()]|(?R))*\)'⎕S'&'⊢'f(a(b)c) (d'
'^(?<n>a(?&n)?b)(?1)$'⎕S 1⊢'aabbab' 'aabab'
	 (a(b)c)
	6

'(a'⎕S 0⊢'a'
	error: DOMAIN ERROR: the pattern '(a' is not valid: Opening parenthesis without closing parenthesis

'a'⎕R'\q'⊢'a'
	error: DOMAIN ERROR: \q means nothing in a transformation; \\ is a backslash

('a'⎕R'b'⍠'Mod' 'D')'a'
	error: DOMAIN ERROR: there is no option Mod; did you mean Mode?

'^(a|a)*\1$'⎕S 0⊢(60⍴'a'),'b'
	error: LIMIT ERROR: the search was given up, because the pattern backtracks too much
