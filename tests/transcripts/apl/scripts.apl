:Namespace shapes
  :Section Constants
  sides←4
  :EndSection
  area←{⍵×side ⍵}
  side←{⍵}
  :Namespace solid
    volume←{⍵×##.area ⍵}
  :EndNamespace
:EndNamespace
shapes.sides (shapes.area 3) (shapes.solid.volume 2)
shapes.solid
{⍵.area 5}shapes
⎕NC'sides'
	4 9 8
	#.shapes.solid
	25
	0

:Namespace zero
  ⎕IO←0
  count←{⍳⍵}
  places←⍳∘≢
  on←{(⍳2),⍺⍺ ⍵}
  quiet←{x←⍵}
:EndNamespace
(zero.count 2),(zero.places'ab'),zero.(⍳2),⍳2
⍳zero.on 2
zero.quiet 1
{0::⎕IO ⋄ zero.count ⍵}'a'
⍳2
	0 1 0 1 0 1 1 2
	0 1 1 2
	1
	1 2

:EndNamespace
	error: SYNTAX ERROR: this ends no :Namespace

⎕FIX':Namespace open' 'a←1'
	error: SYNTAX ERROR: this has no :EndNamespace

⊢2 ⎕FIX'f←{⍵+1}' ':Namespace n' 'g←{⍵}' ':EndNamespace'
f n.g 1
	 f  n
	2

{⊢⎕FX↑⍵}'twice←{' '  ⍺⍺ ⍺⍺ ⍵' '}'
-∘1 twice 5
⎕CR'twice'
	twice
	3
	twice←{
	  ⍺⍺ ⍺⍺ ⍵
	}

⎕FX'r←f x' 'r←x'
	error: DOMAIN ERROR: ⎕FX takes one dfn, as in 'f←{⍵}'; traditional functions are not supported
