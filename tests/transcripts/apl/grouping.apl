# Strands bind before indices, but an index in the middle of a strand stays with its own array.
a←10 20 30 ⋄ a[1] a[2]
	10 20
a[1] 2 3+1
	11 3 4
(1 2)(3 4)[2]
	 3 4
1 b←2
	1 2
-1 b←2
	¯1 ¯2
-⍣3 b←2
	¯2

# What the published table reads wrongly.
a←1 2 ⋄ +/a⋄4
	3
	4
a[1]⋄4
	1
	4
+/[1]2 3⍴⍳6
	5 7 9
a b←3 4 ⋄ b a
	4 3
1+
	error:
(1+)2
	error:

# A function that is named is known at once, to the left and after a guard.
f g 1+(g←f)(f←-)5
	6
+r 1 0 1(r←/)1 2 3
	4
{(f←+/)⍵:f 1 2 ⋄ 0}0 1
	3
dot←. ⋄ jot←∘ ⋄ 1 2+dot×(1 jot+)3 4
	14
twice←⍣2 ⋄ 1+twice 5
	7

# Trains group in threes from the right.
(-1+2×⊢)3
	¯7
2(+,-,×)3
	5 ¯1 6
(1+-×)3
	error: SYNTAX ERROR: an array in a train must be the left tine of a fork
+/÷≢
	+/ ÷ ≢
∘.×⍨
	∘.×⍨
1∘(+∘÷)
	1∘(+∘÷)

# Whole lines are drawn, dfns and all.
)sexp f←{⍵:1 ⋄ 2} ⋄ f 0
	(SEQ (XL (F (ASG f ←) (F { (SEQ (XL (A (GRD ⍵ :) 1) ⋄) 2) })) ⋄) (A f 0))
)sexp +{⍺⍺/⍵}a
	(A (F + (MOP { (A (F ⍺⍺ /) ⍵) })) a)
)sexp 2×⍣3⊢1
	(A (AF 2 (F × (MOP ⍣ 3))) (A ⊢ 1))

# Look-alikes, and accents however they are typed.
{α∣ω−1}⍨2⋆3 ◊ ∼1∈0
	7
	1
‘it’’s’
	it's
café←1 ⋄ café+←1 ⋄ café
	2
Δx←3 ⋄ ∆x
	3

# What is left out says so.
∇r←f x
	error: SYNTAX ERROR: traditional functions are not supported: write a dfn, as in f←{⍵}
:Class C
	error: SYNTAX ERROR: control structures and classes are not supported: use guards, and :Namespace
+&2
	error: SYNTAX ERROR: threads, and so the operator &, are not supported
⎕FTIE 'a'
	error: SYNTAX ERROR: the system name ⎕FTIE is not supported
"a"
	error: SYNTAX ERROR: APL writes text between single quotes: 'like this'

# Each fork and atop of a train is a bond of its own.
)sexp - + × ÷ ⌈
	(FORK - (ATOP + (FORK × (ATOP ÷ ⌈))))
)sexp ⌊ 1 + ÷
	(ATOP ⌊ (FORK (AF 1 +) ÷))
(1 + - ×)2
	error: SYNTAX ERROR: an array in a train must be the left tine of a fork

# An operand that is written beside its operator has that class inside it.
)sexp 1{⍺⍺+⍵}5
	(A (F 1 (MOP { (A (AF ⍺⍺ +) ⍵) })) 5)
)sexp op←{⍺⍺:⍵}
	(MOP (ASG op ←) (MOP { (A (GRD ⍺⍺ :) ⍵) }))
