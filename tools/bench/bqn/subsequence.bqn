# Dynamic programming by scans: the longest common subsequence.
a ← 'a'+26|(⊢×7+⊢)↕2500 ⋄ b ← 'a'+26|(3+⊢×⊢)↕2500
Step ← {⌈` 𝕩 ⌈ »(𝕩 + (𝕨=b)∾0)}
r ← 0 ⋄ {𝕊: r ↩ ¯1⊑(0¨ b∾0) Step´ ⌽a}¨↕20
•Show r
