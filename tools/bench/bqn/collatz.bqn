# Scalar loops: the longest Collatz sequence.
L ← {n ← 0 ⋄ {n+↩1 ⋄ 2|𝕩 ? 1+3×𝕩 ; 𝕩÷2}•_while_{𝕩≠1} 𝕩 ⋄ n}
•Show ⌈´L¨1+↕30000
