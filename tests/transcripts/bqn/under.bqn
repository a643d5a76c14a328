# Selections.
⌽⌾(1⊸↓) "abcd"
	"adcb"
0¨⌾(1‿0‿1⊸/) 1‿2‿3
	⟨ 0 2 0 ⟩
"xy"⌾(1⊑1⊸⊑) ⟨0, ⟨1,2⟩⟩
	⟨ 0 ⟨ 1 "xy" ⟩ ⟩
10‿20 +⌾(¯1⊸↑) 1‿2
	⟨ 1 22 ⟩
⌽⌾∾ "ab"‿"c"‿"de"
	⟨ "ed" "c" "ba" ⟩
⥊ 9¨⌾(0‿0⊸⍉) 2‿2⥊0
	⟨ 9 0 0 9 ⟩
⌽⌾(⊑¨) "ab"‿"cd"
	⟨ "cb" "ad" ⟩
⌽¨⌾(0‿1‿0‿1⊸⊔) "abcd"
	"cdab"
⟨(<¯3) ≡ -⌾≍ 3, 1‿0 ≡ ⌽⌾(≍˘˘) 0‿1⟩
	⟨ 1 1 ⟩
-⌾⊑ 4
	┌·
	· ¯4
	     ┘

# An element that is selected twice must get one value.
1⊸+⌾(0‿0⊸⊏) ↕2
	⟨ 1 1 ⟩
5‿6⌾(0‿¯2⊸⊏) ↕2
	error: an element that was selected twice cannot be given two different values
1⊸+⌾(⊑0‿0⊸⊏) ↕2
	⟨ 1 1 ⟩

# The shape must stay, and a fill has no place to go back to.
1⊸↓⌾(2⊸↑) ↕3
	error: under a selection, the function must keep the shape of what was selected
-⌾(4⊸↑) ↕3
	error: a value cannot be put back into a fill

# What loses nothing is undone, whatever the new shape.
1⊸↓⌾⌽ "abc"
	"ab"
⌊⌾(10⊸×) 1.26
	1.2
1⊸+⌾(-∘⊑) ↕3
	⟨ ¯1 1 2 ⟩

# Undo.
⟨2+⁼5, -⟜2⁼5, 2⊸⋆⁼8, ×˜⁼9, (1+2×⊢)⁼7⟩
	⟨ 3 7 3 3 3 ⟩
⟨/⁼ 0‿2‿2, 2/⁼ "aabb", 1⌽⁼ "abc", "a"∾⁼ "abc"⟩
	⟨ ⟨ 1 0 2 ⟩ "ab" "cab" "bc" ⟩
⟨≠`⁼ 1‿1‿0, 2‿1/⁼ "aab", ⊔⁼ ⟨⟨1⟩, 0‿2⟩, 1‿0‿1⊔⁼ "b"‿"ac"⟩
	⟨ ⟨ 1 0 1 ⟩ "ab" ⟨ 1 0 1 ⟩ "abc" ⟩
⟨∾⟜"c"⁼ "abc", ∾˜⁼ "abab", ⋈⟜2⁼ 1‿2, ≍˜⁼ "ab"≍"ab"⟩
	⟨ "ab" "ab" 1 "ab" ⟩
⟨×⌜´⟨⟩⟩ ≡ ⟨<1⟩
	1
2/⁼ "ab"
	error: this cannot be undone, because no argument gives this result
⌊⁼ 1
	error: this use of ⌊ cannot be undone
# Several axes at once, with and without an index that is repeated.
⥊ -⌾(⟨1‿0, ⟨2⟩⟩⊸⊏) 2‿3⥊↕6
	⟨ 0 1 ¯2 3 4 ¯5 ⟩
⥊ 9¨⌾(⟨⟨1⟩, 0‿1⟩⊸⊏) 2‿3⥊↕6
	⟨ 0 1 2 9 9 5 ⟩
⥊ 1⊸+⌾(⟨1‿1, ⟨0⟩⟩⊸⊏) 2‿3⥊↕6
	⟨ 0 1 2 4 4 5 ⟩
# Many points at once. One that is repeated must be given one value.
⥊ 7¨⌾(⟨0‿1, 1‿¯1, 0‿1⟩⊸⊑) 2‿3⥊↕6
	⟨ 0 7 2 3 4 7 ⟩
⥊ ⌽⌾(⟨0‿1, 1‿¯1⟩⊸⊑) 2‿3⥊↕6
	⟨ 0 5 2 3 4 1 ⟩
⟨"ab", 'c'⟩⊣⌾(⟨⟨0⟩, ⟨1⟩⟩⊸⊑) 5‿6
	⟨ "ab" 'c' ⟩
8‿9˙⌾(⟨0‿1, 0‿¯2⟩⊸⊑) 2‿3⥊↕6
	error: an element that was selected twice cannot be given two different values
