# Completion of treadle and treadlew for fish.
function __treadle_complete
    set -l command (string replace -r '^~/' "$HOME/" -- (commandline -opc)[1])
    set -l typed (commandline -cp | string collect)
    set -l answer ($command __complete "$typed" 2>/dev/null </dev/null)
    set -l token (commandline -ct)
    switch "$answer[1]"
        case files
            __fish_complete_path "$token"
        case folders
            __fish_complete_directories "$token"
        case words
            set -e answer[1]
            string join \n -- $answer
    end
end

for command in treadle treadlew
    complete -c $command -f -a '(__treadle_complete)'
end
