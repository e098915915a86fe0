# One item of a file of M-expressions. The tokens come from src/pure/syntax/m-lexer.ts,
# and m-nodes.ts beside it builds the tree. The grammar is unambiguous.
@preprocessor typescript
@{%
import { byTokenType as lexer, chain, unchain } from "../../../core/text/earley.js";
import * as node from "../m-nodes.js";
%}
@lexer lexer

item -> form                            {% ([form]) => node.item(form) %}
      | form %equals form               {% ([left, , right]) => node.equation(left, right) %}
      | form %equals %bottom            {% ([left, , bottom]) => node.undefinedForm(left, bottom.span) %}
      | form %law form                  {% ([left, sign, right]) => node.law(sign, [left, right]) %}
      | form %law form %when form       {% ([left, sign, right, , p]) => node.law(sign, [left, right, p]) %}

# The abbreviations, from the loosest: p ∨ q, p ∧ q, ~p.
form        -> conjunction              {% id %}
             | conjunction %or form     {% ([p, , q]) => node.connective("or", p, q) %}
conjunction -> negation                 {% id %}
             | negation %and conjunction {% ([p, , q]) => node.connective("and", p, q) %}
negation    -> simple                   {% id %}
             | %not negation            {% ([sign, p]) => node.negation(sign, p) %}

# e ::= A | x | fn[e; …] | [e → e; …], and a function where a form may stand.
simple -> %constant                     {% ([token]) => node.constant(token) %}
        | %name                         {% ([token]) => node.variable(token) %}
        | function %open forms %close   {% ([fn, , args, close]) => node.call(fn, unchain(args), close) %}
        | %open clauses %close          {% ([open, clauses, close]) => node.conditional(open, unchain(clauses), close) %}
        | compound                      {% ([fn]) => node.bareFunction(fn) %}

# fn ::= f | λ[[x; …]; e] | label[f; fn] | μ[f; fn]
function -> %name                       {% ([token]) => node.named(token) %}
          | compound                    {% id %}
compound -> %lambda %open %open names %close %semicolon form %close
                {% ([word, , , names, , , body, close]) => node.lambda(word, unchain(names), body, close) %}
          | (%label | %mu) %open %name %semicolon function %close
                {% ([[word], , name, , body, close]) => node.recursion(word, name, body, close) %}

clause -> form %arrow form              {% ([test, , result]) => ({ test, result }) %}

forms       -> null {% () => null %} | someForms {% id %}
names       -> null {% () => null %} | someNames {% id %}
clauses     -> null {% () => null %} | someClauses {% id %}
someForms   -> form   {% ([x]) => chain(x) %} | someForms %semicolon form     {% ([xs, , x]) => chain(x, xs) %}
someNames   -> %name  {% ([x]) => chain(x) %} | someNames %semicolon %name    {% ([xs, , x]) => chain(x, xs) %}
someClauses -> clause {% ([x]) => chain(x) %} | someClauses %semicolon clause {% ([xs, , x]) => chain(x, xs) %}
