new EventSource('events').onmessage = ({ data }) => document.body.append(`${data}\n`);
