# One S-expression of a program. The tokens come from src/pure/syntax/s-lexer.ts, which reads each
# quoted list as one %datum. src/pure/translate/decode.ts says what the result means.
@preprocessor typescript
@{%
import { byTokenType as lexer, chain, unchain } from "../../../core/text/earley.js";
import * as node from "../s-nodes.js";
%}
@lexer lexer

expression -> %datum                                 {% ([token]) => node.leaf(token) %}
            | %quote expression                      {% ([mark, quoted]) => node.quoted(mark, quoted) %}
            | %open %close                           {% ([open, close]) => node.list(open, [], close) %}
            | %open elements %close                  {% ([open, xs, close]) => node.list(open, unchain(xs), close) %}
            | %open elements %dot expression %close  {% ([open, xs, , tail, close]) => node.list(open, unchain(xs), close, tail) %}

elements -> expression                               {% ([x]) => chain(x) %}
          | elements expression                      {% ([xs, x]) => chain(x, xs) %}
