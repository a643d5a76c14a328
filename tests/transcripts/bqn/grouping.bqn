# Calls, trains and assignments group from the right, and modifiers from the left.
)tree 1+2×3
	 AX
	┌┴─┐
	1 ┌┴─┐
	  + ┌┴─┐
	    2 ┌┴┐
	      × 3
)sexp +´÷≠
	(T3 (D + ´) (T2 ÷ ≠))
)sexp -+´÷≠
	(T2 - (T3 (D + ´) (T2 ÷ ≠)))
)sexp a+b-×
	(T3 a (T2 + (T3 b (T2 - ×))))
)sexp F¨∘G˜ x
	(FX (D (D (D F ¨) (CO ∘ G)) ˜) x)
)sexp F∘a‿b G x
	(FX (D F (CO ∘ (A a (tie ‿ b)))) (FX G x))
)sexp a‿∘ F x
	(AX (A a (tie ‿ ∘)) (FX F x))
)sexp x F¨˜↩ y
	(AX x (UPD (D (D F ¨) ˜) (chgA ↩ y)))
)sexp F a←G b
	(FX F (AX a (setA ← (FX G b))))
)sexp a.b.F c.d‿e
	(FX (F (A a (dotA . b)) (dotF . F)) (A (A c (dotA . d)) (tie ‿ e)))
)sexp {𝕊a‿·: a; 𝕩<2 ? 0; 1}
	(F { (CASES (CASE (FX 𝕊 (A a (tie ‿ ·))) (body : a)) (other ";" (CASES (BODY (AX 𝕩 (FX < 2)) (next ? 0)) (other ";" 1)))) })

# What is in a block gives it its role.
•Type¨ ⟨{1}, {𝕩}, {𝔽}, {𝔾}, {F:1}, {_m:1}, {a‿_b:1}, {{𝕩}}⟩
	⟨ 1 3 4 5 3 4 3 3 ⟩

# Mistakes in grouping.
1 2
	error: two subjects are side by side: put a function or ‿ between them
4-
	error: this function has no right argument
a←+
	error: the two sides of an assignment must have the same role
F←2
	error: the two sides of an assignment must have the same role
(1 + - ×)
	error: a subject is out of place in this train
¨ 2
	error: a 1-modifier needs an operand on its left
1‿·
	error: expected `⇐` after `·`
(1⋄2)
	error: these brackets cannot hold `1⋄2`
⟨1,·⟩
	error: a value is needed here, and `·` has none
{⟨1?2⟩}
	error: a predicate must stand directly in a block
1;2
	error: `;` has a meaning only inside a block
{𝕩
	error: `{` is never closed
