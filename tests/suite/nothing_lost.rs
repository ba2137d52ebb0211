//! Signals, and outputs that are not plain files.

use crate::common::*;
use assert_cmd::Command;

/// Runs `script` in an empty folder, with the program as `$0` and a path of three vertices in `g`.
fn shell(script: &str) -> String {
    let folder = tempfile::tempdir().unwrap();
    std::fs::write(folder.path().join("g"), "p edge 3 2\nn 1 1.2345678\ne 1 2\ne 2 3\n").unwrap();
    let arguments = ["-ec", script, env!("CARGO_BIN_EXE_qualex")];
    let outcome = Command::new("bash").args(arguments).current_dir(&folder).assert().success();
    String::from_utf8_lossy(&outcome.get_output().stdout).into_owned()
}

#[test]
fn sigterm_saves_and_prints_the_answer_and_nohup_still_works() {
    // Bit 14 of the mask says that SIGTERM has its handler, so the search has begun.
    let out = shell(
        r#"$0 generate gnp -n 600 -p 0.9 -o hard.clq
        trap '' HUP
        $0 solve hard.clq --method exact --threads 1 --time-limit 600 -o best.sol &
        until (( 0x$(awk '/SigCgt/ { print $2 }' /proc/$!/status) >> 14 & 1 )); do sleep 0.01; done
        (( 0x$(awk '/SigIgn/ { print $2 }' /proc/$!/status) & 1 ))
        kill -HUP $!; kill -TERM $!; kill -TERM $! || true; wait $!
        $0 verify hard.clq best.sol"#,
    );
    assert_mentions(&out, "interrupted");
    assert_mentions(&out, "valid clique");
}

#[test]
fn devices_pipes_and_links_are_written_to() {
    let scripts = [
        "echo kept > log; $0 solve g -o /dev/stdout >> log; cat log",
        "{ echo kept; $0 solve g -o /dev/stdout; } > log; cat log",
        "echo kept > log; $0 solve g -o /dev/fd/3 3>> log > /dev/null; cat log",
        "mkfifo pipe; $0 solve g -o pipe > /dev/null & cat pipe; wait; test -p pipe; echo kept",
        "ln -s later link; $0 solve g -o link > /dev/null; test -L link; cat later; echo kept",
        "echo old > one; ln one two; $0 solve g -o one > /dev/null; cat two; echo kept",
    ];
    for script in scripts {
        let out = shell(script);
        assert!(
            out.contains("kept\n") && out.contains("c status optimal\ns 2.23"),
            "{script}: {out}"
        );
    }
}

#[test]
fn a_stated_weight_is_held_to_its_own_digits() {
    let out = shell(
        "for s in 2.23457 2.2 2.23458 2.3 2; do
            printf 's %s\nv 1\nv 2\n' $s > s; $0 verify g s > /dev/null 2>&1 && echo -n y || echo -n n
        done",
    );
    assert_eq!(out, "yynnn");
}

#[test]
fn a_write_that_is_killed_leaves_no_file_behind() {
    // The limit on a file's size ends the program by a signal, in the middle of its output.
    let out = shell(
        "$0 generate gnp -n 400 -o big.clq; (ulimit -c 0 -f 8; $0 convert big.clq out.gml) || ls -A",
    );
    assert_eq!(out, "big.clq\ng\n");
}

#[test]
fn sigterm_ends_the_wait_for_input_and_keeps_the_answers_so_far() {
    for command in ["solve g - --each < pipe", "solve g pipe --each", "compare g pipe --runs 1"] {
        // The shell holds the pipe open and writes nothing. Its reader is the program's only thread
        // that waits in the kernel for a pipe.
        let out = shell(&format!(
            r#"mkfifo pipe; exec 3<> pipe
            $0 {command} 2>&1 &
            until grep -qs pipe /proc/$!/task/*/wchan; do sleep 0.01; (( ++waits > 300 )) && break; done
            kill -TERM $!; wait $! || true"#
        ));
        assert_mentions(&out, "2.23");
    }
}

#[test]
fn a_limit_on_the_size_of_files_or_on_cpu_time_keeps_the_answer() {
    let out = shell(
        r#"$0 generate gnp -n 100 -p 0.7 -o easy.clq; $0 generate gnp -n 600 -p 0.9 -o hard.clq
        (ulimit -f 8; $0 solve easy.clq --proof p --threads 1 2>&1 || echo "status $?")
        (ulimit -S -t 1; $0 solve hard.clq --method exact --threads 1 --time-limit 600)"#,
    );
    for part in ["optimal", "there is no proof", "status 1", "interrupted"] {
        assert_mentions(&out, part);
    }
}
