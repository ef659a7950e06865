import com.sun.source.tree.BinaryTree;
import com.sun.source.tree.CompilationUnitTree;
import com.sun.source.tree.ConditionalExpressionTree;
import com.sun.source.tree.LambdaExpressionTree;
import com.sun.source.tree.MethodInvocationTree;
import com.sun.source.tree.Tree;
import com.sun.source.tree.UnaryTree;
import com.sun.source.util.JavacTask;
import com.sun.source.util.SourcePositions;
import com.sun.source.util.TreeScanner;
import com.sun.source.util.Trees;
import java.io.BufferedReader;
import java.io.IOException;
import java.io.InputStreamReader;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.List;
import javax.tools.Diagnostic;
import javax.tools.DiagnosticCollector;
import javax.tools.JavaCompiler;
import javax.tools.JavaFileObject;
import javax.tools.StandardJavaFileManager;
import javax.tools.ToolProvider;

/** Runs javac's parser, and no later phase, as `reference.py` describes. */
final class Parse {
    // javac would otherwise turn `"a" + "b"` into one literal.
    private static final List<String> OPTIONS = List.of("-proc:none", "-XDallowStringFolding=false");

    private Parse() {}

    public static void main(String[] arguments) throws IOException {
        JavaCompiler compiler = ToolProvider.getSystemJavaCompiler();
        var paths = new BufferedReader(new InputStreamReader(System.in, StandardCharsets.UTF_8));
        try (StandardJavaFileManager files = compiler.getStandardFileManager(null, null, StandardCharsets.UTF_8)) {
            for (String path : paths.lines().toList()) {
                var diagnostics = new DiagnosticCollector<JavaFileObject>();
                var task = (JavacTask)
                        compiler.getTask(null, files, diagnostics, OPTIONS, null, files.getJavaFileObjects(path));
                CompilationUnitTree unit = task.parse().iterator().next();
                boolean rejected =
                        diagnostics.getDiagnostics().stream().anyMatch(it -> it.getKind() == Diagnostic.Kind.ERROR);
                System.out.println(rejected ? "null" : spans(unit, Trees.instance(task).getSourcePositions()));
            }
        }
    }

    private static List<List<Long>> spans(CompilationUnitTree unit, SourcePositions positions) {
        var spans = new ArrayList<List<Long>>();
        new TreeScanner<Void, Void>() {
            @Override
            public Void scan(Tree tree, Void unused) {
                if (tree instanceof MethodInvocationTree
                        || tree instanceof LambdaExpressionTree
                        || tree instanceof UnaryTree
                        || tree instanceof BinaryTree
                        || tree instanceof ConditionalExpressionTree) {
                    spans.add(List.of(positions.getStartPosition(unit, tree), positions.getEndPosition(unit, tree)));
                }
                return super.scan(tree, unused);
            }
        }.scan(unit, null);
        return spans;
    }
}
