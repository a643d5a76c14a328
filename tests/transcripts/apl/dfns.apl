# A name reads the outer variable until the dfn has assigned it.
x←1 ⋄ {y←x ⋄ x←⍵ ⋄ y x}2
	1 2
{f←{x} ⋄ a←f 0 ⋄ x←⍵ ⋄ a,f 0}5
	1 5
x
	1

# One body is parsed anew when a name around it changes its class.
g←{h⍵} ⋄ h←- ⋄ g 1
	¯1
h←7 ⋄ g 1
	7 1
op←{⍺←⊢ ⋄ ⍺ ⍺⍺ ⍵} ⋄ (-op 1)(2-op 1)(3 op 1)
	¯1 1  3 1

# A statement that is not reached may be anything.
{⍵:'early' ⋄ ) 1 + $}1
	early
{⍵:⍺ ⋄ 0}0
	0
{⍺}0
	error: VALUE ERROR: ⍺ has no value

# Shy results, and none.
quiet←{r←⍵} ⋄ quiet 1 ⋄ {quiet ⍵}2 ⋄ quiet¨3 4 ⋄ {⍵+1}quiet 5
	6
{⍵:⎕←⍵}¨0 1 0
	1
{⍵=0: ⋄ 'on'}0 ⋄ {⍵=0: ⋄ 'on'}1
	on
{1+{}⍵}0
	error: VALUE ERROR: a result is needed, and there is none
{{⎕←⍵}¨⍵}7 8 ⋄ {⎕IO←0 ⋄ quiet ⍵}1 ⋄ {⎕SIGNAL ⍵}⍬ ⋄ {⍎⍵}'a←9'
	7
	8
⍎'a←1' ⋄ ⍎'' ⋄ ⍎'1 ⋄ a+1'
	1
	2

# Error guards.
{11::'domain' ⋄ 5::÷0 ⋄ 1 2+⍵}1 2 3
	domain
{0::⎕EN ⋄ ⍎⍵}¨'1+' '1 2[3]' '1 2[1;1]' '1 2+⍳3' 'nothing' '÷0' '⍳1E13'
	2 3 4 5 6 11 1
{n←⍵ ⋄ n::n ⋄ ⎕SIGNAL n}42
	42
'too late'⎕SIGNAL 500
	error: too late

# A handler sees the variables as they were at its guard.
add←{why←'domain' ⋄ 11::why ⋄ why←'length' ⋄ 5::why ⋄ why←0 ⋄ ⍺+⍵}
(2 add'x')(1 2 add⍳3)
	 domain  length
x←'outer' ⋄ {0::x ⋄ x←'inner' ⋄ ÷⍵}0
	outer
{0::⎕DMX.(EN Message) ⋄ ⎕SIGNAL⊂('EN' 8)('Message' ⍵)}'why'
	8  why
⎕SIGNAL⊂('EN' 11)('Message' 'why')
	error: DOMAIN ERROR: why

# Settings are put back, however the call ends.
{⎕IO ⎕PP←0 3 ⋄ ⍕(⍳2),÷⍵}3
	0 1 0.333
{0::⎕IO ⋄ {⎕IO←0 ⋄ ÷⍵}⍵}0
	1
{⎕CT←0 ⋄ ÷⍵}0
	error:
⎕IO ⎕PP ⎕CT
	1 10 1E¯14

# Trying an operand on a prototype does not start an endless recursion.
{1++/∇¨1↓⍵}1(2(,3))(,4)
	4

# Operators that recur.
pow←{⍵⍵=0:⍵ ⋄ ⍺⍺ ∇∇(⍵⍵-1)⊢⍺⍺ ⍵} ⋄ 2∘×pow 10⊢1
	1024

# ⍎ sees the variables of its dfn, and makes more.
{a←⍵ ⋄ _←⍎'b←a+⍵' ⋄ b}2
	4
{a←⍵ ⋄ {⍎¨'a' '⍵'}1}2
	2 1
⎕NC'b'
	0
-{⍺⍺⍎'⍺⍺ ⍵+1'}1
	2
{⍎'⍺'}1
	error: VALUE ERROR: ⍺ has no value

# A function that reaches names keeps those of the place where it was written.
{a←⍵ ⋄ #.run←⍎ ⋄ 0}7 ⋄ run'a+⍵'
	0
	14
run ⋄ -∘run ⋄ run¨
	⍎
	-∘⍎
	⍎¨

# ⍎ may give a function or an operator, to be named or to stand in parentheses.
most←⍎'⌈/' ⋄ each←⍎'¨' ⋄ most each(1 2)(4 3)
	2 4
{f←⍎⍵ ⋄ 8 f 2}¨'+÷'
	10 4
{8(⍎⍵)2}¨'-×1'
	6 16  8 1 2
ops←'+×' ⋄ (⍎2⊃ops)/2 3 4
	24
×(⍎'⍨')⍳3
	1 4 9
)sexp 7(⍎'-')3
	(A (AF 7 "(⍎'-')") 3)
1 2,⍎'+'
	error: SYNTAX ERROR: the result of ⍎ must be an array

# In a dfn that follows a dot, a name that ⍎ makes is a member.
s←⎕NS⍬ ⋄ _←'k's.{⍎⍺,'←⍵'}5 ⋄ s.k
	5
s.{k←1 ⋄ _←⍎'k←⍵' ⋄ k}6 ⋄ s.k
	6
	5

f←{⍬≡⍺←⍬:'alone' ⋄ ⍺+⍵}
f 1
2 f 1
	alone
	3
