// What each rule of the calculus says. A rule that is not listed is shown by its name alone.

export const RULES: Readonly<Record<string, { readonly title: string; readonly schema: string }>> = {
  P1: { title: "A constant is its own value", schema: "⟨A | a⟩ → A" },
  P2: { title: "Look up a variable", schema: "⟨x | a⟩ → a(x)" },
  P3: { title: "Apply a primitive", schema: "⟨F[A₁; …] | a⟩ → F(A₁, …)" },
  P4: { title: "Evaluate the arguments", schema: "⟨fn[e₁; …] | a⟩ → ⟨fn[A₁; …] | a⟩" },
  P5: { title: "Take the first clause whose test is true", schema: "⟨[…; p → e; …] | a⟩ → ⟨e | a⟩" },
  P6: { title: "Look up a function", schema: "⟨f[A₁; …] | a⟩ → ⟨a(f)[A₁; …] | a⟩" },
  P7: { title: "Bind the parameters of a λ", schema: "⟨λ[[x₁; …]; e][A₁; …] | a⟩ → ⟨e | a[A₁/x₁]…⟩" },
  P8: { title: "Bind a label to its function", schema: "⟨label[f; fn][A₁; …] | a⟩ → ⟨fn[A₁; …] | a[fn/f]⟩" },
  P9: { title: "Unfold a fixed point", schema: "⟨μ[f; fn][A₁; …] | a⟩ → ⟨fn[A₁; …] | a[μ[f; fn]/f]⟩" },
  P11: { title: "Make a function into a value", schema: "⟨function[fn] | a⟩ → fn, closed over a" },
};
