%option noyywrap
%{
#include "config.tab.h"
%}
%%
[ \t\r\n]+|#.*   ;
[a-z_]+          return NAME;
"include"        return INCLUDE;
[0-9]+           return NUMBER;
\"[^"\n]*\"      return STRING;
.                return yytext[0];
