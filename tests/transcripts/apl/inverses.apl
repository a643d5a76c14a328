undo←{⍺←⊢ ⋄ ⍺(⍺⍺⍣¯1)⍵}
(32∘+)∘(×∘1.8)undo 32 212
	0 100
(32+1.8×⊢)undo 212
	100
+\undo 1 3 6 10
	1 2 3 4
≠\undo 1 1 0 0 1
	1 0 1 0 1
,+\[1]undo 2 2⍴1 2 4 6
	1 2 3 4
2∘⊥undo 9
	1 0 0 1
10⊥undo 7 42
	0 4
	7 2
24 60⊤undo 2 5
	125
⍸undo 2 4 4
	0 1 0 2
⍸undo(1 2)(2 1)
	0 1
	1 0
×⍨undo 9
	3
(*∘2)undo 16
	4
2*undo 8
	3
1○undo 1○0.5
	0.5
1 2-⍨¨undo 10
	11 12
1⌽undo'bca'
	abc
1↓undo 2 3
	0 2 3
'ab',undo'abc'
	c
(1∘+⍣3)undo 10
	7
1 2∘.×undo 2 2⍴3 4 6 8
	3 4
(2 2⍴2 0 0 4)+.×undo 2 8
	1 2
⍴2 3 1⍉undo 2 3 1⍉2 3 4⍴0
	2 3 4
↑undo⍉↑'hello' 'world'
	 hw  eo  lr  ll  od
{⍵}undo 1
	error: DOMAIN ERROR: this function cannot be undone, as it does not define this inverse

⍝ What is not in a function's range has no argument.
undo←{⍺←⊢ ⋄ ⍺(⍺⍺⍣¯1)⍵}
(1 2∘,)undo 9 9 9
	error: DOMAIN ERROR: this cannot be undone, because no argument gives this result
(,∘1 2)undo 9 9 9
	error: DOMAIN ERROR: this cannot be undone, because no argument gives this result
1 0 1\undo 1 2 3
	error: DOMAIN ERROR: this cannot be undone, because no argument gives this result
2 2⊥undo 9
	error: DOMAIN ERROR: this cannot be undone, because no argument gives this result
5=undo 1
	error: DOMAIN ERROR: this cannot be undone, because no argument gives this result
0÷undo 5
	error: DOMAIN ERROR: this cannot be undone, because no argument gives this result
(*∘0.5)undo ¯2
	error: DOMAIN ERROR: this cannot be undone, because no argument gives this result
⍸undo 3 1
	error: DOMAIN ERROR: this cannot be undone, because no argument gives this result
↓undo(1 2)(3 4 5)
	error: DOMAIN ERROR: this cannot be undone, because no argument gives this result
1 2∘.+undo 2 2⍴1 2 3 9
	error: DOMAIN ERROR: this cannot be undone, because no argument gives this result
(3 1⍴1)+.×undo 1 2 3
	error: DOMAIN ERROR: this cannot be undone, because no argument gives this result
1 1⍉undo 2 2⍴1
	error: DOMAIN ERROR: taking a diagonal cannot be undone
2-⍛+undo 5
	7
10⊤undo 1 2 3
	123
10 10⊤undo 1 12
	error: DOMAIN ERROR: this cannot be undone, because no argument gives this result
