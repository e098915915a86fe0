# One item of Mason's external language. The tokens come from src/destructive/syntax/lexer.ts,
# and nodes.ts beside it builds the tree. The grammar is unambiguous.
@preprocessor typescript
@{%
import { byTokenType as lexer, chain, unchain } from "../../../core/text/earley.js";
import * as node from "../nodes.js";
%}
@lexer lexer

item -> expr                            {% ([expr]) => node.query(expr) %}
      | expr %expectation               {% ([expr, expected]) => node.query(expr, expected) %}
      | expr %arrow expr                {% ([head, , body]) => ({ kind: "equation", head, body }) %}
      | expr %arrow expr %when expr     {% ([head, , body, , when]) => ({ kind: "equation", head, body, when }) %}
      | expr %relation expr             {% ([left, sign, right]) => node.law(left, sign, right) %}
      | expr %relation expr %when expr  {% ([left, sign, right, , assumption]) => node.law(left, sign, right, assumption) %}

# if, seq, the operations and the abbreviations all look like calls.
expr -> %datum                          {% ([token]) => node.datum(token) %}
      | %name                           {% ([token]) => node.variable(token) %}
      | %name %open exprs %close        {% ([name, , args, close]) => node.application(name, unchain(args), close) %}
      | %binder %brace bindings %unbrace expr {% ([word, , bindings, , body]) => node.binder(word, unchain(bindings), body) %}

binding -> %name %arrow expr            {% ([name, , value]) => ({ name, value }) %}

exprs        -> null {% () => null %} | someExprs {% id %}
bindings     -> null {% () => null %} | someBindings {% id %}
someExprs    -> expr    {% ([x]) => chain(x) %} | someExprs %comma expr       {% ([xs, , x]) => chain(x, xs) %}
someBindings -> binding {% ([x]) => chain(x) %} | someBindings %comma binding {% ([xs, , x]) => chain(x, xs) %}
