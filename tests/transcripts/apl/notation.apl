(1 2 ⋄ 'ab' ⋄ 2+2)≡(1 2)'ab' 4
('ab' ⋄)≡,⊂'ab'
(⋄ 5 ⋄ ⋄)≡,5
	1
	1
	1

[1 2 3 ⋄ 4]
⍴[1 ⋄ 2]
⍴[[1 2 ⋄ 3 4] ⋄ [5 ⋄]]
⍴[⊂'ab' ⋄ ⊂'cd']
	1 2 3
	4 0 0
	2 1
	2 2 2
	2 1

m←[   ⍝ one row to a line
  'one'

  'three'
]
m,'|'
m[2;1 2]
	one  |
	three|
	th

n←(
  size:2 3
  inner:(k:'v')
)
n.size n.inner.k (a:1 ⋄ b:2).b (c:3 ⋄).c
≢().⎕NL 2
	 2 3  v 2 3
	0

(a←1 ⋄ a+1 ⋄ a←5 ⋄ a)
a←9 ⋄ {(a ⋄ a←⍵ ⋄ a+1)}1
a←9 ⋄ (a:1 ⋄ b:a).b
	1 2 5 5
	9 1 2
	9

({⍵:'y' ⋄ 'n'}0)
({⍵>0:(pos:⍵) ⋄ (pos:0 ⋄ neg:-⍵)}¨3 ¯2).pos
	n
	3 0

)sexp [1 ⋄ 2]
	(A [ (SEQ (XL 1 ⋄) 2) ])

(1 ⋄ +)
	error: SYNTAX ERROR: each item of array notation must be an array

(1 ⋄ a:2)
	error: SYNTAX ERROR: this needs a name and a colon before it, as the others have
