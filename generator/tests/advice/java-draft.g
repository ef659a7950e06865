// A first draft of Java, shaped as its specification is: a list of modifiers for each kind of
// declaration, and several kinds of name. It is full of conflicts on purpose.

%token ID = /[A-Za-z_$][A-Za-z0-9_$]*/;
%token NUMBER = /[0-9][0-9A-Za-z_.]*/;
%token STRING = /"([^"\\\n]|\\.)*"|'([^'\\\n]|\\.)*'/;
%skip /\s+/;

pub unit = package_declaration? import_declaration* type_declaration*;
package_declaration = package_modifier* "package" list1<ID, "."> ";";
package_modifier = annotation;
import_declaration
    = "import" type_name ";"
    | "import" package_or_type_name "." "*" ";"
    | "import" "static" type_name "." (ID | "*") ";";
type_declaration = class_declaration | interface_declaration | ";";

// Names

package_name = ID | package_name "." ID;
type_name = ID | package_or_type_name "." ID;
package_or_type_name = ID | package_or_type_name "." ID;
expression_name = ID | ambiguous_name "." ID;
ambiguous_name = ID | ambiguous_name "." ID;
method_name = ID;

// Types

primitive_type = annotation* basic_type;
basic_type = "byte" | "short" | "int" | "long" | "char" | "float" | "double" | "boolean";
reference_type = class_type | type_variable | array_type;
class_type
    = annotation* ID type_arguments?
    | package_name "." annotation* ID type_arguments?
    | class_type "." annotation* ID type_arguments?;
type_variable = annotation* ID;
array_type = primitive_type dims | class_type dims | type_variable dims;
dims = (annotation* "[" "]")+;
type_parameters = "<" list1<type_parameter, ","> ">";
type_parameter = type_parameter_modifier* ID type_bound?;
type_parameter_modifier = annotation;
type_bound = "extends" type_variable | "extends" class_type ("&" class_type)*;
type_arguments = "<" list1<type_argument, ","> ">";
type_argument = reference_type | annotation* "?" (("extends" | "super") reference_type)?;
plain_type = basic_type | plain_reference_type;
plain_reference_type = plain_class_type | plain_type_variable | plain_array_type;
plain_class_type
    = ID type_arguments?
    | package_name "." annotation* ID type_arguments?
    | plain_class_type "." annotation* ID type_arguments?;
plain_type_variable = ID;
plain_array_type = basic_type dims | plain_class_type dims | plain_type_variable dims;

// Classes

class_declaration = normal_class | enum_declaration | record_declaration;
normal_class = class_modifier* "class" ID type_parameters? superclass? interfaces? class_body;
class_modifier
    = annotation | "public" | "protected" | "private" | "abstract" | "static" | "final" | "strictfp";
superclass = "extends" class_type;
interfaces = "implements" list1<class_type, ",">;
class_body = "{" class_body_declaration* "}";
class_body_declaration = class_member | block | "static" block | constructor;
class_member = field | method | class_declaration | interface_declaration | ";";
field = field_modifier* plain_type declarators ";";
field_modifier
    = annotation | "public" | "protected" | "private" | "static" | "final" | "transient" | "volatile";
declarators = list1<declarator, ",">;
declarator = declarator_id ("=" initializer)?;
declarator_id = ID dims?;
initializer = expression | array_initializer;
array_initializer = "{" list1<initializer, ",">? ","? "}";
method = method_modifier* method_header method_body;
method_modifier
    = annotation | "public" | "protected" | "private" | "abstract" | "static" | "final"
    | "synchronized" | "native" | "strictfp";
method_header = (type_parameters annotation*)? result method_declarator throws?;
result = plain_type | "void";
method_declarator = ID "(" (receiver ",")? parameters? ")" dims?;
receiver = annotation* plain_type (ID ".")? "this";
parameters = list1<parameter, ",">;
parameter
    = variable_modifier* plain_type declarator_id
    | variable_modifier* plain_type annotation* "..." ID;
variable_modifier = annotation | "final";
throws = "throws" list1<exception_type, ",">;
exception_type = class_type | type_variable;
method_body = block | ";";
constructor = constructor_modifier* constructor_declarator throws? constructor_body;
constructor_modifier = annotation | "public" | "protected" | "private";
constructor_declarator = type_parameters? ID "(" (receiver ",")? parameters? ")";
constructor_body = "{" constructor_call? block_statement* "}";
constructor_call
    = type_arguments? ("this" | "super") arguments ";"
    | (expression_name | primary) "." type_arguments? "super" arguments ";";
enum_declaration = class_modifier* "enum" ID interfaces? enum_body;
enum_body = "{" list1<enum_constant, ",">? ","? (";" class_body_declaration*)? "}";
enum_constant = enum_constant_modifier* ID arguments? class_body?;
enum_constant_modifier = annotation;
record_declaration
    = class_modifier* "record" ID type_parameters? "(" list<component, ","> ")" interfaces? class_body;
component = component_modifier* plain_type ID;
component_modifier = annotation;

// Interfaces

interface_declaration
    = interface_modifier* "interface" ID type_parameters? ("extends" list1<class_type, ",">)?
      "{" interface_member* "}"
    | interface_modifier* "@" "interface" ID "{" annotation_member* "}";
interface_modifier
    = annotation | "public" | "protected" | "private" | "abstract" | "static" | "strictfp";
interface_member = constant | interface_method | class_declaration | interface_declaration | ";";
constant = constant_modifier* plain_type declarators ";";
constant_modifier = annotation | "public" | "static" | "final";
interface_method = interface_method_modifier* method_header method_body;
interface_method_modifier
    = annotation | "public" | "private" | "abstract" | "default" | "static" | "strictfp";
annotation_member = element | constant | class_declaration | interface_declaration | ";";
element = element_modifier* plain_type ID "(" ")" dims? ("default" element_value)? ";";
element_modifier = annotation | "public" | "abstract";
annotation
    = "@" type_name
    | "@" type_name "(" list<element_pair, ","> ")"
    | "@" type_name "(" element_value ")";
element_pair = ID "=" element_value;
element_value = conditional | "{" list1<element_value, ",">? ","? "}" | annotation;

// Statements

block = "{" block_statement* "}";
block_statement = class_declaration | local_variables ";" | statement;
local_variables = variable_modifier* plain_type declarators;
statement
    = block
    | ";"
    | ID ":" statement
    | statement_expression ";"
    | "if" "(" expression ")" statement
    | "if" "(" expression ")" statement "else" statement
    | "while" "(" expression ")" statement
    | "do" statement "while" "(" expression ")" ";"
    | "for" "(" for_init? ";" expression? ";" list<statement_expression, ","> ")" statement
    | "for" "(" local_variables ":" expression ")" statement
    | "assert" expression (":" expression)? ";"
    | "switch" "(" expression ")" switch_block
    | ("break" | "continue") ID? ";"
    | "return" expression? ";"
    | ("throw" | "yield") expression ";"
    | "synchronized" "(" expression ")" block
    | "try" block (catch+ | catch* "finally" block)
    | "try" "(" list1<resource, ";"> ";"? ")" block catch* ("finally" block)?;
statement_expression
    = assignment | pre_increment | post_increment | method_invocation | instance_creation;
for_init = list1<statement_expression, ","> | local_variables;
switch_block = "{" switch_rule+ "}" | "{" switch_group* (switch_label ":")* "}";
switch_rule = switch_label "->" (expression ";" | block | "throw" expression ";");
switch_group = (switch_label ":")+ block_statement+;
switch_label = "case" list1<conditional, ","> | "default";
catch = "catch" "(" variable_modifier* plain_class_type ("|" class_type)* declarator_id ")" block;
resource = local_variables | expression_name | field_access;

// Expressions

primary = simple_primary | array_creation;
simple_primary
    = NUMBER | STRING | "true" | "false" | "null"
    | (type_name | basic_type) ("[" "]")* "." "class"
    | "void" "." "class"
    | "this"
    | type_name "." "this"
    | "(" expression ")"
    | instance_creation | field_access | array_access | method_invocation | method_reference;
instance_creation = ((expression_name | primary) ".")? "new" type_arguments? created arguments class_body?;
created = annotation* ID ("." annotation* ID)* (type_arguments | "<" ">")?;
arguments = "(" list<expression, ","> ")";
field_access = primary "." ID | (type_name ".")? "super" "." ID;
array_access = (expression_name | simple_primary) "[" expression "]";
method_invocation
    = method_name arguments
    | (type_name | expression_name | primary) "." type_arguments? ID arguments
    | (type_name ".")? "super" "." type_arguments? ID arguments;
method_reference
    = (expression_name | primary | reference_type) "::" type_arguments? ID
    | (type_name ".")? "super" "::" type_arguments? ID
    | class_type "::" type_arguments? "new"
    | array_type "::" "new";
array_creation
    = "new" (primitive_type | class_type) (annotation* "[" expression "]")+ dims?
    | "new" (primitive_type | class_type) dims array_initializer;
expression = lambda | assignment_expression;
lambda = lambda_parameters "->" (expression | block);
lambda_parameters = ID | "(" parameters? ")" | "(" list1<ID, ","> ")";
assignment_expression = conditional | assignment;
assignment = (expression_name | field_access | array_access) assignment_operator expression;
assignment_operator = "=" | "*=" | "/=" | "%=" | "+=" | "-=" | "<<=" | ">>=" | "&=" | "^=" | "|=";
conditional = or | or "?" expression ":" (conditional | lambda);
or = and | or "||" and;
and = bit_or | and "&&" bit_or;
bit_or = bit_xor | bit_or "|" bit_xor;
bit_xor = bit_and | bit_xor "^" bit_and;
bit_and = equality | bit_and "&" equality;
equality = relation | equality ("==" | "!=") relation;
relation = shift | relation ("<" | ">" | "<=" | ">=") shift | relation "instanceof" reference_type;
shift = sum | shift ("<<" | ">>" | ">>>") sum;
sum = product | sum ("+" | "-") product;
product = unary | product ("*" | "/" | "%") unary;
unary = pre_increment | ("+" | "-") unary | unsigned;
pre_increment = ("++" | "--") unary;
unsigned = postfix | ("~" | "!") unary | cast | "switch" "(" expression ")" switch_block;
postfix = primary | expression_name | post_increment;
post_increment = postfix ("++" | "--");
cast
    = "(" primitive_type ")" unary
    | "(" reference_type ("&" class_type)* ")" unsigned
    | "(" reference_type ("&" class_type)* ")" lambda;
