]box on
2 2⍴'ab' 1(⊂1 2)(⍪3 4)
{⎕←⍵}'a' 'bc'
	Was OFF
	┌─────┬─┐
	│ab   │1│
	├─────┼─┤
	│┌───┐│3│
	││1 2││4│
	│└───┘│ │
	└─────┴─┘
	a  bc

]box on
+/÷1⌈≢
∘.×⍨⍤1 2
]box -trains=box
+/÷≢
]box off
+/÷≢
	Was OFF
	  ┌─┼───┐
	  / ÷ ┌─┼─┐
	┌─┘   1 ⌈ ≢
	+
	    ⍤
	   ┌┴┐
	   ⍨ (1 2)
	 ┌─┘
	 .
	┌┴┐
	∘ ×
	Was -trains=tree
	┌─────┬─┬─┐
	│┌─┬─┐│÷│≢│
	││+│/││ │ │
	│└─┴─┘│ │ │
	└─────┴─┴─┘
	Was ON
	+/ ÷ ≢

]display 'a' ⍬ (2 1⍴1 'b')
	┌→──────────┐
	│   ┌⊖┐ ┌→┐ │
	│ a │0│ ↓1│ │
	│ - └~┘ │b│ │
	│       └+┘ │
	└∊──────────┘

]box on -style=mid
	error: DOMAIN ERROR: ]box has no -style=mid; it takes on off -style=min -style=max -trains=tree -trains=box -trains=parens -fns=on -fns=off
